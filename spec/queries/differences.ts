export const expectedOf = (name, answer) => answer;
