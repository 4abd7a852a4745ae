package io.tucket.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads the commands of docs/tutorial.md that print tables, each with the output that the page quotes. */
final class Tutorial {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```$");

    /** The flags of a command's queries, and lines of its output in their order. */
    record Example(List<String> flags, List<String> lines) {}

    private Tutorial() {}

    /** @param ingest the flags with which the page must read the files */
    static List<Example> examples(List<String> ingest) throws IOException {
        String page = Files.readString(Program.ROOT.resolve("docs/tutorial.md"));
        String run = "bin/tucket run beijing/*.csv " + String.join(" ", ingest);
        assertThat(page).contains(run);
        List<Example> examples = new ArrayList<>();
        String command = "";
        for (MatchResult block : BLOCK.matcher(page).results().toList()) {
            if (block.group(1).equals("sh")) {
                command = block.group(2);
            } else if (block.group(1).equals("text")) {
                String flags = command.replace(run, "")
                        .replace("bin/tucket savepoint query history", "")
                        .replace("--savepoint history", "");
                examples.add(new Example(
                        List.of(flags.replace('\\', ' ').strip().split("\\s+")),
                        block.group(2)
                                .lines()
                                .filter(line -> !line.strip().equals("..."))
                                .toList()));
            }
        }
        return examples;
    }
}
