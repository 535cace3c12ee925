<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>partex</groupId>
  <artifactId>spark-oracle</artifactId>
  <version>0</version>
  <packaging>pom</packaging>
  <properties>
    <!-- Keeps out old copies of libraries that Spark already has. -->
    <includeGroupIds>io.delta,io.unitycatalog,org.apache.iceberg</includeGroupIds>
  </properties>
  <dependencies>
    <dependency>
      <groupId>io.delta</groupId>
      <artifactId>delta-spark_4.1_2.13</artifactId>
      <version>4.4.1</version>
    </dependency>
    <dependency>
      <groupId>org.apache.iceberg</groupId>
      <artifactId>iceberg-spark-runtime-4.1_2.13</artifactId>
      <version>1.12.0</version>
    </dependency>
  </dependencies>
</project>
