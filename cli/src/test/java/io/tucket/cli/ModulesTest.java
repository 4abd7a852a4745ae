package io.tucket.cli;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The arrows of the README's map of modules. */
class ModulesTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test"))
            .importPackages("io.tucket");

    @ParameterizedTest
    @CsvSource({
        "core, core",
        "gpu, gpu core",
        "wire, wire avro",
        "engine, engine core wire avro",
        "formats, formats wire avro",
        "state, state engine core wire avro",
        "operators, operators state engine core wire avro",
        "job, job operators formats state engine core wire avro",
        "gateway, gateway formats wire avro",
        "cli, cli job gateway formats state engine core wire avro"
    })
    void aModuleUsesOnlyThoseBelowIt(String module, String allowed) {
        String[] others = Stream.of(
                        "core",
                        "gpu",
                        "avro",
                        "wire",
                        "engine",
                        "formats",
                        "state",
                        "operators",
                        "job",
                        "gateway",
                        "cli")
                .filter(other -> !List.of(allowed.split(" ")).contains(other))
                .map(other -> "io.tucket." + other + "..")
                .toArray(String[]::new);
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAPackage("io.tucket." + module + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(others)
                .check(CLASSES);
    }

    @Test
    void theMethodKnowsNoFlinkAndOnePackageKnowsTheVectorApi() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAnyPackage(
                        "io.tucket.core..",
                        "io.tucket.gpu..",
                        "io.tucket.engine..",
                        "io.tucket.formats..",
                        "io.tucket.gateway..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.flink..")
                .check(CLASSES);
        ArchRuleDefinition.noClasses()
                .that()
                .resideOutsideOfPackage("..backend.simd")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator..")
                .check(CLASSES);
    }
}
