package io.tucket.formats.dataset;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.formats.text.Names;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The user's settings for gaps, valid values and alerts. A setting that is null leaves a definition as it is. */
public record ValueRules(
        @Nullable FillRule fill,
        List<ValidRange> valid,
        @Nullable Double sensitivity) {
    public static final ValueRules NONE = new ValueRules(null, List.of(), null);

    /** A feature's valid values. An end that is null is open, and a range with no end removes the feature's range. */
    public record ValidRange(
            String feature,
            @Nullable Double least,
            @Nullable Double most) {}

    /** Changes the definition. It takes the ranges of the features that it has, and keeps its other ranges. */
    public void applyTo(Definition definition) {
        Optional.ofNullable(fill).ifPresent(definition::setFill);
        Optional.ofNullable(sensitivity).ifPresent(definition::setSensitivity);
        if (valid.isEmpty()) {
            return;
        }
        List<String> features = ModeFinder.features(definition);
        Map<String, List<Double>> ranges = new LinkedHashMap<>(requireNonNullElse(definition.getValid(), Map.of()));
        for (ValidRange range : valid) {
            int feature = Names.find(features, range.feature());
            if (feature >= 0 && range.least() == null && range.most() == null) {
                ranges.remove(features.get(feature));
            } else if (feature >= 0) {
                ranges.put(features.get(feature), Arrays.asList(range.least(), range.most()));
            }
        }
        definition.setValid(ranges.isEmpty() ? null : ranges);
    }

    /**
     * Checks the ranges against all networks together, since their features may differ.
     *
     * @throws BadInput if a range names a feature that no network has
     */
    public void requireFeatures(List<Definition> definitions) {
        for (ValidRange range : valid) {
            if (definitions.stream().allMatch(each -> Names.find(ModeFinder.features(each), range.feature()) < 0)) {
                String features = definitions.stream()
                        .flatMap(each -> ModeFinder.features(each).stream())
                        .distinct()
                        .map(Text::quote)
                        .collect(Collectors.joining(", "));
                throw new BadInput("--valid names %s, but the features are %s"
                        .formatted(Text.quote(range.feature()), Text.cut(features, 500)));
            }
        }
    }
}
