package io.tucket.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The arrows of the README's table of modules, and the few doors between them. */
class ModulesTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/test-classes/") && !location.contains("-tests.jar"))
            .importPackages("io.tucket");

    /** What each module uses. A module's package has its name, except that of avro-schemas. */
    private static final Map<String, String> ARROWS = Map.ofEntries(
            Map.entry("core", ""),
            Map.entry("gpu", "core"),
            Map.entry("avro-schemas", ""),
            Map.entry("protocol", "avro-schemas"),
            Map.entry("engine", "avro-schemas core protocol"),
            Map.entry("formats", "avro-schemas protocol"),
            Map.entry("converters", "formats protocol"),
            Map.entry("state", "avro-schemas core engine protocol"),
            Map.entry("operators", "avro-schemas core engine protocol state"),
            Map.entry("job", "avro-schemas core engine formats operators protocol state"),
            Map.entry("runners", "avro-schemas core engine formats job operators protocol state"),
            Map.entry("gateway", "avro-schemas formats protocol"),
            Map.entry("cli", "avro-schemas core engine formats gateway job protocol runners state"));

    private static String moduleOf(JavaClass type) {
        String name = type.getPackageName().split("\\.", -1)[2];
        return name.equals("avro") ? "avro-schemas" : name;
    }

    @Test
    void theModulesUseExactlyTheArrowsThatAreMeant() {
        Map<String, SortedSet<String>> used = new TreeMap<>();
        for (JavaClass type : CLASSES) {
            SortedSet<String> targets = used.computeIfAbsent(moduleOf(type), _module -> new TreeSet<>());
            type.getDirectDependenciesFromSelf().stream()
                    .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                    .filter(target -> target.getPackageName().startsWith("io.tucket."))
                    .forEach(target -> targets.add(moduleOf(target)));
            targets.remove(moduleOf(type));
        }
        assertThat(used.keySet()).isEqualTo(ARROWS.keySet());
        used.forEach((module, targets) ->
                assertThat(String.join(" ", targets)).as(module).isEqualTo(ARROWS.get(module)));
    }

    @Test
    void theReadmeListsWhatEachModuleDependsOn() throws IOException {
        String readme = Files.readString(Path.of("../README.md"));
        Pattern dependency = Pattern.compile(
                "<artifactId>tucket-([a-z-]+)</artifactId>\\s*<version>[^<]*</version>\\s*(<scope>(?:runtime|provided)</scope>\\s*)?(?:<exclusions>|</dependency>)");
        for (String module : ARROWS.keySet()) {
            String pom = Files.readString(Path.of("..", module, "pom.xml"));
            String job = pom.replaceFirst("(?s).*?<description>(.*?)</description>.*", "$1");
            String needs = dependency
                    .matcher(pom)
                    .results()
                    .map(found -> found.group(1))
                    .collect(Collectors.joining(", "));
            assertThat(readme.replace("`", "")).contains(("| " + module + " | " + job + " | " + needs).strip() + " |");
        }
    }

    @Test
    void coreIsReachedThroughItsApiPackageAlone() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideOutsideOfPackages("io.tucket.core..", "io.tucket.gpu..")
                .should()
                .dependOnClassesThat(inside("io.tucket.core.internal..", "io.tucket.core.internal.api"))
                .check(CLASSES);
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAPackage("io.tucket.gpu..")
                .should()
                .dependOnClassesThat(inside("io.tucket.core..", "io.tucket.core.internal.backend"))
                .check(CLASSES);
    }

    private static DescribedPredicate<JavaClass> inside(String packages, String except) {
        return JavaClass.Predicates.resideInAPackage(packages).and(JavaClass.Predicates.resideOutsideOfPackage(except));
    }

    /** JCuda stops the garbage collector for as long as a call uses an array. */
    @Test
    void noCopyOrProductIsGivenAnArray() {
        ArchRuleDefinition.noClasses()
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "Pointer.to takes an array",
                        call -> call.getTarget().getFullName().matches("jcuda\\.Pointer\\.to\\(\\[.*")))
                .check(CLASSES);
    }

    @Test
    void aCommandDoesNotKnowWhereItsJobRuns() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAPackage("io.tucket.cli.command")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.tucket.runners.flink",
                        "io.tucket.runners.kafka",
                        "io.tucket.job.kafka",
                        "org.apache.flink..",
                        "org.apache.kafka..")
                .check(CLASSES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"engine", "formats", "converters", "runners", "cli"})
    void theseModulesHaveNoCycleOfPackages(String module) {
        SlicesRuleDefinition.slices()
                .matching("io.tucket." + module + ".(*)..")
                .should()
                .beFreeOfCycles()
                .check(CLASSES);
    }

    @Test
    void theMethodKnowsNoFlinkAndOnePackageKnowsTheVectorApi() {
        ArchRuleDefinition.noClasses()
                .that()
                .resideInAnyPackage(
                        "io.tucket.core..",
                        "io.tucket.gpu..",
                        "io.tucket.protocol..",
                        "io.tucket.engine..",
                        "io.tucket.formats..",
                        "io.tucket.converters..",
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
