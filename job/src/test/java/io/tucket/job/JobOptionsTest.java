package io.tucket.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigurationUtils;
import org.apache.flink.configuration.GlobalConfiguration;
import org.apache.flink.configuration.description.HtmlFormatter;
import org.junit.jupiter.api.Test;

class JobOptionsTest {
    private static final Path PAGE = Path.of("../docs/options.md");

    @Test
    void theReferencePageIsCurrent() throws IOException {
        String page = """
                # Job options

                Set these in Flink's configuration, with `flink run -D key=value`, or after the jar as `--key value`.
                An unknown `tucket.` key stops the submission. Flink's own keys work in all three places.

                This page is generated from `JobOptions`: `mvn test -pl job -am -Dquick -Dtucket.regenerate=options`.

                | key | default | meaning |
                |---|---|---|
                """ + JobOptions.all().stream().map(JobOptionsTest::row).collect(Collectors.joining());
        if (Objects.equals(System.getProperty("tucket.regenerate"), "options")) {
            Files.writeString(PAGE, page);
        }
        assertThat(PAGE).hasContent(page);
    }

    private static String row(ConfigOption<?> option) {
        Object usual = option.defaultValue();
        String text = usual == null || usual instanceof Map
                ? ""
                : "`"
                        + ConfigurationUtils.<String>convertValue(usual, String.class)
                                .toLowerCase(Locale.ROOT) + "`";
        return "| `" + option.key() + "` | " + text + " | " + new HtmlFormatter().format(option.description()) + " |\n";
    }

    @Test
    void mistakesAreNamedAndSecretsAreNot() {
        assertThatThrownBy(() -> JobOptions.check(TucketJob.parse("--tucket.kafka.server", "x")))
                .hasMessageContaining("unknown option tucket.kafka.server");
        assertThatThrownBy(() -> JobOptions.check(TucketJob.parse("--tucket.source=pigeon")))
                .hasMessageContaining("tucket.source");
        assertThatThrownBy(() -> TucketJob.parse("hunter2")).hasMessageNotContaining("hunter2");
        assertThat(GlobalConfiguration.isSensitive(JobOptions.REGISTRY_AUTH.key()))
                .isTrue();
    }
}
