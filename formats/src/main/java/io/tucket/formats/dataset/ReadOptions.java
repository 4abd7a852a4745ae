package io.tucket.formats.dataset;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.avro.Transform;
import io.tucket.formats.table.TableOptions;
import io.tucket.protocol.Records;
import io.tucket.protocol.time.Step;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The user's settings for reading the input. A setting that is null is worked out from the data.
 *
 * @param known definitions from a file or a savepoint, which the flags here override
 */
public record ReadOptions(
        @Nullable String network,
        List<Definition> known,
        TableOptions table,
        @Nullable String zone,
        @Nullable String step,
        @Nullable String start,
        @Nullable List<Integer> ranks,
        @Nullable List<Integer> storedRanks,
        @Nullable ScalingRule scale,
        ValueRules rules,
        RevisionRules revisions) {

    ReadOptions withKnown(List<Definition> definitions) {
        return new ReadOptions(
                network, definitions, table, zone, step, start, ranks, storedRanks, scale, rules, revisions);
    }

    List<String> knownNames() {
        return known.stream()
                .map(Definition::getNetwork)
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
    }

    /**
     * Merges the known definitions of a network with the flags. A later definition overrides the fields that it sets,
     * and a definition with no name applies to every network.
     */
    public Definition given(String name) {
        Definition blank = Records.definition(name);
        Definition definition = Records.definition(name);
        for (Definition each : known) {
            if (each.getNetwork().equals(name) || each.getNetwork().isEmpty()) {
                IntStream.range(0, each.getSchema().getFields().size())
                        .filter(field -> !Objects.equals(each.get(field), blank.get(field)))
                        .forEach(field -> definition.put(field, each.get(field)));
            }
        }
        definition.setNetwork(name);
        revisions.applyTo(definition);
        if (ModeGrowth.isAllowed(definition)) {
            known.stream()
                    .filter(each -> each.getNetwork().equals(name))
                    .forEach(each -> ModeGrowth.keepGained(each, definition));
        }
        Optional.ofNullable(zone).ifPresent(definition::setZone);
        Optional.ofNullable(step).map(text -> Step.parse(text).toString()).ifPresent(definition::setStep);
        Optional.ofNullable(ranks).ifPresent(definition::setRanks);
        Optional.ofNullable(storedRanks).ifPresent(definition::setStoredRanks);
        if (start != null && definition.getStart() == null) {
            definition.setStart(start);
        }
        if (scale != null && scale != ScalingRule.of(definition)) {
            definition.setScaling(null);
        }
        if (definition.getTransform() == Transform.NONE) {
            definition.setTransform(null);
        }
        rules.applyTo(definition);
        return definition;
    }

    /**
     * Which scaling to compute from the data. A definition that has modes is scaled only if a flag asks for it,
     * because a deployed job would take that definition as it is.
     */
    ScalingRule wantedScaling(Definition given, boolean byDefault) {
        if (given.getScaling() != null) {
            return ScalingRule.NONE;
        }
        return requireNonNullElse(
                scale, byDefault && given.getModes().isEmpty() ? ScalingRule.STANDARD : ScalingRule.NONE);
    }
}
