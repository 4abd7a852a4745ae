<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.tucket</groupId>
    <artifactId>tucket-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>tucket-avro-schemas</artifactId>
  <description>Defines the records on the wire</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.avro</groupId>
      <artifactId>avro</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- Avro compares a class only with its own schema's file, though the class also holds the schemas that it names. -->
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>drop-stale-classes</id>
            <phase>initialize</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <dependset>
                  <srcfileset dir="${project.basedir}/src/main" includes="avro/** velocity/** resources/**/released/**"/>
                  <targetfileset dir="${project.build.directory}/generated-sources/avro" erroronmissingdir="false"/>
                </dependset>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.apache.avro</groupId>
        <artifactId>avro-maven-plugin</artifactId>
        <version>${avro.version}</version>
        <executions>
          <execution>
            <goals>
              <goal>schema</goal>
            </goals>
            <configuration>
              <stringType>String</stringType>
              <templateDirectory>${project.basedir}/src/main/velocity/</templateDirectory>
              <!-- Schemas that others name, in the order in which they need each other. -->
              <imports>
                <import>${project.basedir}/src/main/avro/Reading.avsc</import>
                <import>${project.basedir}/src/main/avro/Slice.avsc</import>
                <import>${project.basedir}/src/main/avro/Flush.avsc</import>
                <import>${project.basedir}/src/main/avro/Withdrawal.avsc</import>
                <import>${project.basedir}/src/main/avro/Scaling.avsc</import>
                <import>${project.basedir}/src/main/avro/Definition.avsc</import>
                <import>${project.basedir}/src/main/avro/Query.avsc</import>
                <import>${project.basedir}/src/main/avro/NumberArray.avsc</import>
                <import>${project.basedir}/src/main/avro/Origin.avsc</import>
              </imports>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
