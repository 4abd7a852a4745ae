package io.tucket.cli;

import io.tucket.avro.Definition;
import io.tucket.engine.network.NetworkSpec;
import io.tucket.formats.json.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "describe",
        description = "Print the definition that run would infer, for editing and for streaming use.")
final class DescribeCommand implements Action {
    @Parameters(paramLabel = "INPUT", arity = "1..*", description = "As for run.")
    List<String> inputs = new ArrayList<>();

    @Mixin
    InputFlags input = new InputFlags();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Default: standard output.")
    @Nullable
    Path output;

    @Override
    public void run(Terminal terminal, Path scratch) throws IOException {
        OutputFlags.refuseInput(output, inputs);
        List<Definition> definitions = input.read(inputs, scratch, terminal).stream()
                .map(data -> NetworkSpec.of(data.definition()).definition())
                .toList();
        terminal.print(Json.pretty(definitions.size() == 1 ? definitions.get(0) : definitions) + "\n", output);
    }
}
