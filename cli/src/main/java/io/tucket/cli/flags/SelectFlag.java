package io.tucket.cli.flags;

import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flag that chooses the rows of a query, by their labels. */
public final class SelectFlag {
    record Choice(String mode, List<String> labels) {}

    @Option(
            names = "--select",
            paramLabel = "MODE=A,B",
            converter = ChoiceConverter.class,
            description = "Keep these labels of a mode only. Write \\, for a comma in a label. Repeatable.")
    List<Choice> choices = new ArrayList<>();

    /** A query's {@code select}. It is null with no flag, so that the query suits a job of any release. */
    public @Nullable Map<String, List<String>> labelsByMode() {
        return labelsByMode(choices);
    }

    static @Nullable Map<String, List<String>> labelsByMode(List<Choice> choices) {
        Map<String, List<String>> labels = new LinkedHashMap<>();
        choices.forEach(choice -> labels.merge(
                choice.mode(),
                choice.labels(),
                (earlier, more) -> Stream.concat(earlier.stream(), more.stream())
                        .distinct()
                        .toList()));
        return labels.isEmpty() ? null : labels;
    }

    static final class ChoiceConverter implements ITypeConverter<Choice> {
        @Override
        public Choice convert(String text) {
            int equals = text.indexOf('=');
            List<String> labels = Stream.of(text.substring(equals + 1).split("(?<!\\\\),", -1))
                    .map(label -> label.replace("\\,", ","))
                    .distinct()
                    .toList();
            if (equals < 1 || labels.contains("")) {
                throw new TypeConversionException(
                        "it must be MODE=LABEL,LABEL, such as station=north,south, not " + Text.quote(text));
            }
            return new Choice(text.substring(0, equals), labels);
        }
    }
}
