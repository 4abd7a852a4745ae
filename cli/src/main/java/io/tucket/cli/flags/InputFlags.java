package io.tucket.cli.flags;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.avro.DefinitionAction;
import io.tucket.avro.Transform;
import io.tucket.cli.output.Printer;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.formats.dataset.Dataset;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.dataset.ReadOptions;
import io.tucket.formats.dataset.RevisionRules;
import io.tucket.formats.dataset.ScalingRule;
import io.tucket.formats.dataset.ValueRules;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.json.DefinitionFiles;
import io.tucket.formats.table.SettledFiles;
import io.tucket.formats.table.TableOptions;
import io.tucket.formats.text.DateOrder;
import io.tucket.job.CheckedDefinitions;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.CellTransform;
import io.tucket.protocol.Text;
import io.tucket.runners.InputReader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how to read files. */
public final class InputFlags implements InputReader {
    @Option(
            names = "--network",
            paramLabel = "NAME",
            description = "The network's name. Default: that of the one known network, or else of the first file.")
    @Nullable
    public String network;

    @Option(
            names = "--network-column",
            paramLabel = "COL",
            description = "A column that splits the rows into networks.")
    @Nullable
    String networkColumn;

    @Option(
            names = "--definition",
            paramLabel = "FILE",
            description = "A definition in YAML or JSON, as describe prints it.")
    @Nullable
    public Path definition;

    @Option(names = "--time", split = ",", paramLabel = "COL", description = "The time column, or its parts.")
    @Nullable
    List<String> time;

    @Option(
            names = "--by",
            split = ",",
            paramLabel = "COL",
            description = "Columns that label a mode each; none for a single site, file for the file's name.")
    @Nullable
    List<String> by;

    @Option(
            names = "--values",
            split = ",",
            paramLabel = "COL",
            description = "Value columns, or a range such as A..D. Several form the last mode.")
    @Nullable
    List<String> values;

    @Option(names = "--ranks", split = ",", paramLabel = "R", description = "Default ranks of answers, time first.")
    @Nullable
    List<Integer> ranks;

    @Option(
            names = "--stored-ranks",
            split = ",",
            paramLabel = "R",
            description = "Ranks of the nodes, fixed for the network's life. Default: ranks plus headroom.")
    @Nullable
    List<Integer> storedRanks;

    @Option(
            names = "--scale",
            paramLabel = "none|standard|cell",
            description =
                    "Scale by each feature's mean and deviation, or by each cell's. Default: standard for tables, none for .npy.")
    @Nullable
    ScalingRule scale;

    @Option(
            names = "--transform",
            paramLabel = TransformConverter.CHOICES,
            converter = TransformConverter.class,
            description =
                    "Before scaling, take each cell's log, its change since the slice before, or the change of its log.")
    @Nullable
    Transform transform;

    @Option(names = "--zone", paramLabel = "ZONE", description = "The zone of times that name none. Default: UTC.")
    @Nullable
    String zone;

    @Option(
            names = "--step",
            paramLabel = "STEP",
            description = "A slice's length, such as 1h or 1d. Default: inferred.")
    @Nullable
    String step;

    @Option(names = "--start", paramLabel = "TIME", description = "The first time of an .npy.")
    @Nullable
    String start;

    @Option(
            names = "--max-ahead",
            paramLabel = "DURATION",
            description = "How far one station alone may move the network on. Default: one step.")
    @Nullable
    String maxAhead;

    @Option(
            names = "--missing",
            split = ",",
            paramLabel = "V",
            description = "Values that mean no data, such as -999, or WSPD=99 for one column.")
    List<String> missing = new ArrayList<>();

    @Mixin
    LayoutFlags layoutFlags = new LayoutFlags();

    @Mixin
    ValueFlags valueFlags = new ValueFlags();

    @Mixin
    RevisionFlags revisionFlags = new RevisionFlags();

    @Option(names = "--date-order", paramLabel = "dmy|mdy", description = "For dates that do not show it.")
    @Nullable
    DateOrder dateOrder;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "For text that is not UTF-8, UTF-16 or Windows-1252.")
    @Nullable
    String encoding;

    @Option(
            names = "--separator",
            paramLabel = "CHAR",
            description = "One character, tab, or space for aligned columns.")
    @Nullable
    String separator;

    @Option(names = "--decimal", paramLabel = ".|,", description = "The decimal mark.")
    @Nullable
    Character decimal;

    @Option(names = "--skip-rows", paramLabel = "N", description = "The lines above the header.")
    @Nullable
    Integer skipRows;

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "A workbook's sheet to read. Repeatable. Default: all with readings.")
    List<String> sheets = new ArrayList<>();

    private boolean ranksAreOfQueries;

    /** Returns --ranks for the queries to carry. From now on, it is no default of a network whose stored ranks are set. */
    public @Nullable List<Integer> giveRanksToQueries() {
        ranksAreOfQueries = true;
        return ranks;
    }

    @Override
    public List<NetworkData> read(
            List<String> inputs, String defaultName, List<Definition> stored, Path scratch, Account account)
            throws IOException {
        return checked(Dataset.read(inputs, defaultName, options(stored), scratch, account), stored);
    }

    public List<NetworkData> read(List<String> inputs, Path scratch, Printer printer) throws IOException {
        Account account = new Account(printer::say);
        List<NetworkData> networks = read(inputs, InputFile.stem(inputs.get(0)), List.of(), scratch, account);
        account.close();
        return networks;
    }

    @Override
    public List<NetworkData> withoutInput(List<Definition> stored, Account account) {
        return checked(Dataset.withoutInput(options(stored), account), stored);
    }

    /** Reads for a deployed job, whose networks are not known here. One that is only withdrawn from needs no modes. */
    public List<NetworkData> readToSend(List<String> inputs, Path scratch, Account account) throws IOException {
        List<NetworkData> networks = inputs.isEmpty()
                ? Dataset.withoutInput(options(List.of()), account)
                : Dataset.read(inputs, InputFile.stem(inputs.get(0)), options(List.of()), scratch, account);
        networks.stream()
                .map(NetworkData::definition)
                .filter(each -> !each.getModes().isEmpty())
                .forEach(NetworkSpec::of);
        account.close();
        return networks;
    }

    public boolean withdraws() {
        return !revisionFlags.rules().withdrawals().isEmpty();
    }

    private List<NetworkData> checked(List<NetworkData> networks, List<Definition> stored) {
        for (NetworkData data : networks) {
            Definition wanted = data.definition();
            if ((wanted.getModes().isEmpty() || withdraws())
                    && stored.stream().noneMatch(old -> old.getNetwork().equals(wanted.getNetwork()))) {
                throw new BadInput("there is no stored network " + Text.quote(wanted.getNetwork())
                        + " to withdraw from"
                        + (stored.isEmpty() ? "; give its --history or --from-savepoint" : "; name it with --network"));
            }
            check(wanted, stored);
        }
        return networks;
    }

    @Override
    public boolean namesNetwork() {
        return network != null;
    }

    @Override
    public List<Definition> changes(List<Definition> stored) {
        ReadOptions options = options(stored);
        List<Definition> chosen = stored.stream()
                .filter(old -> network == null || network.equals(old.getNetwork()))
                .toList();
        if (!chosen.isEmpty()) {
            options.rules().requireFeatures(chosen);
        }
        List<Definition> changed = new ArrayList<>();
        for (Definition old : stored) {
            Definition wanted =
                    network == null || network.equals(old.getNetwork()) ? options.given(old.getNetwork()) : old;
            if (scale != null && scale != ScalingRule.NONE && wanted.getScaling() == null) {
                throw new BadInput(
                        "network " + Text.quote(old.getNetwork())
                                + " has stored state, so --scale cannot change its scaling; to rebuild it, use tucket savepoint rewrite");
            }
            if (!wanted.equals(old)) {
                check(wanted, stored);
                changed.add(wanted);
            }
        }
        return changed;
    }

    /** Whether a flag for the transform, gaps, valid values, alerts or revisions is given. */
    public boolean changesValueRules() {
        return transform != null
                || !valueFlags.rules().equals(ValueRules.NONE)
                || !revisionFlags.rules().equals(RevisionRules.NONE);
    }

    /** Reads definitions that are sent with no data, and applies the flags for gaps, valid values, alerts and revisions. */
    public List<Definition> definitionsAlone(Path file) {
        List<Definition> definitions = CheckedDefinitions.read(file);
        List<Definition> defining = definitions.stream()
                .filter(each -> each.getAction() == DefinitionAction.DEFINE)
                .toList();
        valueFlags.rules().requireFeatures(defining);
        defining.forEach(valueFlags.rules()::applyTo);
        defining.forEach(revisionFlags.rules()::applyTo);
        for (Definition each : defining) {
            requireScalingSuitsTransform(each);
            each.setTransform(transform == null ? each.getTransform() : transform);
        }
        defining.forEach(NetworkSpec::of);
        return definitions;
    }

    /** A scaling is of the transformed values, so it would be wrong under another transform. */
    private void requireScalingSuitsTransform(Definition inFile) {
        if (transform != null
                && inFile.getScaling() != null
                && transform != requireNonNullElse(inFile.getTransform(), Transform.NONE)) {
            throw new BadInput(
                    "the scaling in %s is for the transform %s, so --transform cannot name another; take the scaling out and give --scale, or name the transform in the file"
                            .formatted(definition, CellTransform.of(inFile).text()));
        }
    }

    private static void check(Definition wanted, List<Definition> stored) {
        stored.stream()
                .filter(old -> old.getNetwork().equals(wanted.getNetwork()))
                .findFirst()
                .ifPresentOrElse(old -> NetworkSpec.of(old).redefined(wanted), () -> NetworkSpec.of(wanted));
    }

    private ReadOptions options(List<Definition> stored) {
        if (network != null && networkColumn != null) {
            throw new BadInput("give --network or --network-column, not both");
        }
        if ((decimal != null && decimal != '.' && decimal != ',') || (skipRows != null && skipRows < 0)) {
            throw new BadInput("--decimal must be . or , and --skip-rows cannot be negative");
        }
        List<Definition> given = definition == null ? List.of() : DefinitionFiles.read(definition);
        given.forEach(this::requireScalingSuitsTransform);
        if (network != null && given.size() == 1) {
            Definition only = given.get(0);
            if (!only.getNetwork().isEmpty() && !only.getNetwork().equals(network)) {
                // The definition serves as a model, and the other network is at another station.
                SettledFiles.change(only, settings -> settings.setConstantColumns(null));
            }
            only.setNetwork(network);
        }
        TableOptions table = new TableOptions(
                time,
                by,
                values,
                networkColumn,
                missing,
                dateOrder,
                charset(),
                separatorCharacter(),
                decimal,
                skipRows,
                sheets,
                layoutFlags.layout());
        boolean storedRanksAreSet = storedRanks != null
                || Stream.concat(stored.stream(), given.stream()).anyMatch(each -> each.getStoredRanks() != null);
        return new ReadOptions(
                network,
                Stream.of(stored, given, forAllNetworks()).flatMap(List::stream).toList(),
                table,
                zone,
                step,
                start,
                ranksAreOfQueries && storedRanksAreSet ? null : ranks,
                storedRanks,
                scale,
                valueFlags.rules(),
                revisionFlags.rules());
    }

    /** Returns --max-ahead and --transform as a definition with no name, which applies to every network. */
    private List<Definition> forAllNetworks() {
        return maxAhead == null && transform == null
                ? List.of()
                : List.of(Definition.newBuilder()
                        .setNetwork("")
                        .setMaxAhead(maxAhead)
                        .setTransform(transform)
                        .build());
    }

    private @Nullable Character separatorCharacter() {
        String text = separator != null && separator.matches("tab|\\\\t")
                ? "\t"
                : "space".equals(separator) ? " " : separator;
        if (text != null && text.length() != 1) {
            throw new BadInput("--separator must be one character, tab or space");
        }
        if (text != null && "\"\r\n".contains(text)) {
            throw new BadInput("--separator cannot be a quote or a line break");
        }
        return text == null ? null : text.charAt(0);
    }

    private @Nullable Charset charset() {
        try {
            // Java's own cp949 is IBM's, which is not what Windows and Python mean by the name.
            return encoding == null
                    ? null
                    : Charset.forName(encoding.replaceFirst("(?i)^cp(949|932|936|950)$", "ms$1")
                            .replaceFirst("(?i)-sig$", "")
                            .replaceFirst("(?i)^latin-1$", "latin1"));
        } catch (IllegalArgumentException e) {
            throw new BadInput(
                    "--encoding " + Text.quote(String.valueOf(encoding))
                            + " is unknown; try one such as utf-8, cp949 or windows-1251",
                    e);
        }
    }
}
