package io.tucket.cli.flags;

import io.tucket.avro.DeadLetter;
import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Transform;
import io.tucket.engine.history.History;
import io.tucket.formats.dataset.ScalingRule;
import io.tucket.formats.dataset.StandardScaling;
import io.tucket.formats.json.DefinitionFiles;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.CellScalings;
import io.tucket.protocol.CellTransform;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import io.tucket.state.savepoint.Rebuild;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that rebuild a stored network. */
public final class RebuildFlags {
    @Option(
            names = "--scale",
            paramLabel = "none|standard|cell",
            description =
                    "Rebuild with no scaling, or with each feature's or each cell's mean and deviation over the whole history.")
    @Nullable
    ScalingRule scale;

    @Option(
            names = "--transform",
            paramLabel = TransformConverter.CHOICES,
            converter = TransformConverter.class,
            description = "Rebuild under this transform. The scaling is computed anew for it.")
    @Nullable
    Transform transform;

    @Option(
            names = "--fill",
            paramLabel = "model|last",
            converter = ValueFlags.FillConverter.class,
            description = "Rebuild with all gaps filled, and all alerts raised, by this rule.")
    @Nullable
    FillRule fill;

    @Option(
            names = "--ranks",
            split = ",",
            paramLabel = "R",
            description = "Rebuild for these default ranks of answers, time first.")
    @Nullable
    List<Integer> ranks;

    @Option(
            names = "--stored-ranks",
            split = ",",
            paramLabel = "R",
            description = "Rebuild with these ranks of the nodes. With --ranks, the default is those plus headroom.")
    @Nullable
    List<Integer> storedRanks;

    @Option(names = "--exact-slices", description = "Rebuild so that wide slices are kept as they come from now on.")
    boolean exactSlices;

    @Option(
            names = "--definition",
            paramLabel = "FILE",
            description =
                    "Rebuild with the transform, scaling, fill, ranks and exactSlices that this file names. The other flags override it.")
    @Nullable
    Path file;

    /** How to rebuild; null if no flag asks for it. */
    public @Nullable Rebuild rebuild(Consumer<String> messages, Consumer<DeadLetter> letters) {
        if (scale == null
                && transform == null
                && fill == null
                && ranks == null
                && storedRanks == null
                && !exactSlices
                && file == null) {
            return null;
        }
        List<Definition> given = file == null ? List.of() : DefinitionFiles.read(file);
        return new Rebuild(history -> definition(history, given, messages), messages, letters);
    }

    private Definition definition(History history, List<Definition> inFile, Consumer<String> messages) {
        Definition definition =
                Definition.newBuilder(history.spec().definition()).build();
        List<Definition> given = inFile.stream()
                .filter(each -> each.getNetwork().isEmpty() || each.getNetwork().equals(definition.getNetwork()))
                .toList();
        if (file != null && given.isEmpty()) {
            throw new BadInput("%s does not define network %s; name the networks to rebuild with --network"
                    .formatted(file, Text.quote(definition.getNetwork())));
        }
        CellTransform scaledFor = CellTransform.of(definition);
        for (Definition each : given) {
            requireSameRows(definition, each);
            Optional.ofNullable(each.getTransform()).ifPresent(definition::setTransform);
            if (each.getScaling() != null) {
                definition.setScaling(each.getScaling());
                scaledFor = CellTransform.of(definition);
            }
            Optional.ofNullable(each.getFill()).ifPresent(definition::setFill);
            Optional.ofNullable(each.getExactSlices()).ifPresent(definition::setExactSlices);
            setRanks(definition, each.getRanks(), each.getStoredRanks());
        }
        Optional.ofNullable(fill).ifPresent(definition::setFill);
        setRanks(definition, ranks, storedRanks);
        if (exactSlices) {
            definition.setExactSlices(true);
        }
        Optional.ofNullable(transform).ifPresent(definition::setTransform);
        if (scale != null || CellTransform.of(definition) != scaledFor) {
            ScalingRule rule = scale != null ? scale : ScalingRule.of(definition);
            definition.setScaling(StandardScaling.ofSlices(definition, rule, history::forEachSlice, messages));
        }
        return definition;
    }

    /** A scaling lists its features or cells by position, so a file with other rows would scale the wrong ones. */
    private void requireSameRows(Definition stored, Definition given) {
        if (CellScalings.areIn(given)
                && !given.getModes().isEmpty()
                && !labels(stored).equals(labels(given))) {
            throw new BadInput("the scaling in %s must be for the rows of network %s, in their order"
                    .formatted(file, Text.quote(stored.getNetwork())));
        }
        List<String> features = features(stored);
        if (given.getScaling() != null && !given.getModes().isEmpty() && !features.equals(features(given))) {
            throw new BadInput("the scaling in %s must be for the features of network %s, in their order: %s"
                    .formatted(file, Text.quote(stored.getNetwork()), Text.cut(String.join(", ", features), 500)));
        }
    }

    private static List<List<String>> labels(Definition definition) {
        return definition.getModes().stream().map(Records::labels).toList();
    }

    private static List<String> features(Definition definition) {
        return Records.labels(definition.getModes().get(definition.getModes().size() - 1));
    }

    /** With stored ranks alone, the ranks of answers stay as far as those allow. */
    private static void setRanks(
            Definition definition, @Nullable List<Integer> answer, @Nullable List<Integer> stored) {
        if (answer != null) {
            definition.setRanks(answer);
            definition.setStoredRanks(stored);
        } else if (stored != null) {
            List<Integer> before = definition.getRanks();
            definition.setRanks(
                    stored.size() != before.size()
                            ? before
                            : IntStream.range(0, before.size())
                                    .mapToObj(mode -> Math.min(before.get(mode), stored.get(mode)))
                                    .toList());
            definition.setStoredRanks(stored);
        }
    }
}
