package partex;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.OneRowRelation;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;

/** Answers the requests of client.ts in one Spark session. It runs in the JVM, since each call from Python is slow. */
public final class Oracle {
  public record Request(String kind, List<String> queries, Map<String, String> settings, boolean execute) {}

  public record Heading(String name, String type) {}

  public record Result(List<Heading> columns, List<List<String>> rows) {}

  public record Failure(String condition, String sqlState, String exception, String message) {}

  public record Function(String name, String group, String usage, String examples) {}

  private static final ObjectMapper JSON = JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private final SparkSession session;

  public Oracle(SparkSession root) {
    session = root.newSession();
  }

  public String answer(String line) throws JsonProcessingException {
    Request request = JSON.readValue(line, Request.class);
    SparkSession.setActiveSession(session);
    Map<String, Option<String>> previous = new HashMap<>();
    try {
      request.settings().forEach((key, value) -> {
        Option<String> before = session.conf().getOption(key);
        session.conf().set(key, value);
        if (!request.kind().equals("open")) previous.put(key, before);
      });
      return JSON.writeValueAsString(switch (request.kind()) {
        case "open" -> Map.of("javaVersion", Runtime.version().feature(), "version", session.version());
        case "functions" -> builtInFunctions();
        default -> request.queries().stream().map(query -> attempt(query, request.execute())).toList();
      });
    } catch (Exception error) {
      return JSON.writeValueAsString(Map.of("error", describe(error)));
    } finally {
      previous.forEach((key, value) -> {
        if (value.isDefined()) session.conf().set(key, value.get());
        else session.conf().unset(key);
      });
    }
  }

  private Object attempt(String query, boolean execute) {
    try {
      Dataset<Row> frame = session.sql(query);
      List<Heading> columns = Arrays.stream(frame.schema().fields())
          .map(field -> new Heading(field.name(), field.dataType().catalogString()))
          .toList();
      if (columns.isEmpty()) return new Result(columns, List.of());
      List<String> constants = execute ? null : foldedRow(frame);
      return new Result(columns, constants == null ? collect(frame) : List.of(constants));
    } catch (Throwable error) {
      return Map.of("error", describe(error));
    }
  }

  /** The one row of a query that Spark's optimizer reduces to literals, which a job would only copy. Else null. */
  private List<String> foldedRow(Dataset<Row> frame) {
    if (!(frame.queryExecution().optimizedPlan() instanceof Project project)) return null;
    if (!(project.child() instanceof OneRowRelation)) return null;
    Option<String> zone = Option.apply(session.conf().get("spark.sql.session.timeZone"));
    List<String> cells = new ArrayList<>();
    for (Object column : CollectionConverters.asJava(project.projectList())) {
      if (!(column instanceof Alias alias && alias.child() instanceof Literal literal)) return null;
      Object text = new Cast(literal, DataTypes.StringType, zone).eval(null);
      cells.add(text == null ? null : text.toString());
    }
    return cells;
  }

  private static List<List<String>> collect(Dataset<Row> frame) {
    // By position, since names may repeat.
    String[] names = IntStream.range(0, frame.columns().length).mapToObj(index -> "c" + index).toArray(String[]::new);
    Column[] texts = Arrays.stream(names).map(name -> functions.col(name).cast("string")).toArray(Column[]::new);
    return frame.toDF(names).select(texts).collectAsList().stream()
        .map(row -> IntStream.range(0, names.length).mapToObj(row::getString).toList())
        .toList();
  }

  /** The outermost cause that has a condition, or else the innermost. */
  private static Failure describe(Throwable error) {
    String exception = error.getClass().getName();
    if (error instanceof SparkThrowable known && known.getCondition() != null) {
      return new Failure(known.getCondition(), known.getSqlState(), exception, error.getMessage());
    }
    return error.getCause() == null ? new Failure(null, null, exception, error.toString()) : describe(error.getCause());
  }

  private static List<Function> builtInFunctions() {
    var registry = FunctionRegistry.builtin();
    return CollectionConverters.asJava(registry.listFunction()).stream()
        .map(name -> {
          var info = registry.lookupFunction(name).get();
          return new Function(name.funcName(), info.getGroup(), info.getUsage(), info.getExamples());
        })
        .toList();
  }
}
