package io.tucket.cli.flags;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.formats.input.Fingerprint;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import io.tucket.runners.InputReader;
import io.tucket.runners.watch.FileRules;
import java.io.IOException;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A server's input flags, some of which a request may set for its own file. */
public record ServerInputFlags(InputFlags own) {
    /** The flags that are also parameters. None of them may name a file of the server. */
    private static final List<String> PARAMETERS = List.of(
            "network",
            "revise",
            "replace",
            "grow",
            "max-ahead",
            "network-column",
            "time",
            "by",
            "values",
            "missing",
            "zone",
            "step",
            "start",
            "date-order",
            "encoding",
            "separator",
            "decimal",
            "skip-rows",
            "sheet",
            "features",
            "time-columns",
            "flag-columns",
            "where",
            "stamps",
            "angles");

    /**
     * The reader with a request's parameters in place of the server's flags.
     *
     * @throws BadInput with the cause, if a parameter is unknown or has a wrong value
     */
    public InputReader forUpload(Map<String, String> parameters) {
        InputFlags merged = new InputFlags();
        CommandSpec target = CommandSpec.forAnnotatedObject(merged);
        CommandSpec.forAnnotatedObject(own).options().forEach(option -> copy(option, target));
        parameters.forEach((name, value) -> {
            if (!PARAMETERS.contains(name)) {
                throw new BadInput("there is no parameter " + Text.quote(name) + "; there are name, "
                        + String.join(", ", PARAMETERS));
            }
            if (!(name.equals("revise") && value.equals("false"))) {
                copy(parsed(name, value), target);
            }
        });
        return merged;
    }

    private static void copy(OptionSpec from, CommandSpec to) {
        to.findOption(from.longestName()).setValue(from.getValue());
    }

    private static OptionSpec parsed(String name, String value) {
        CommandLine parser = new CommandLine(new InputFlags())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false);
        OptionSpec option = parser.getCommandSpec().findOption("--" + name);
        boolean isSwitch = option.arity().min() == 0;
        if (value.isEmpty() && !isSwitch) {
            throw new BadInput("the parameter " + name + " needs a value");
        }
        try {
            parser.parseArgs("--" + name + (isSwitch && (value.isEmpty() || value.equals("true")) ? "" : "=" + value));
            return option;
        } catch (CommandLine.ParameterException e) {
            throw new BadInput(
                    "the parameter " + name + " cannot be " + Text.quote(value) + ": "
                            + Text.cut(
                                    String.valueOf(e.getMessage()).replaceFirst("^Invalid value for [^:]*: ", ""), 200),
                    e);
        }
    }

    /** What the flags mean for a file that the server has read before. */
    public FileRules rules() throws IOException {
        MessageDigest digest = Fingerprint.sha256();
        for (OptionSpec option : CommandSpec.forAnnotatedObject(own).options()) {
            Object value = option.getValue();
            digest.update((option.longestName() + "=" + value + "\n").getBytes(UTF_8));
        }
        if (own.definition != null && Files.isRegularFile(own.definition)) {
            digest.update(Files.readAllBytes(own.definition));
        }
        return new FileRules(
                HexFormat.of().formatHex(digest.digest(), 0, 8), own.revisionFlags.replace, own.start != null);
    }
}
