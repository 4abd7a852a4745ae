<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.tucket</groupId>
    <artifactId>tucket-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>tucket-cli</artifactId>
  <description>The tucket command and its distribution</description>

  <dependencies>
    <dependency>
      <groupId>io.tucket</groupId>
      <artifactId>tucket-job</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.tucket</groupId>
      <artifactId>tucket-gateway</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
  </dependencies>
</project>
