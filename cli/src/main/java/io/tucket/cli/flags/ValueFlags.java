package io.tucket.cli.flags;

import io.tucket.avro.FillRule;
import io.tucket.formats.dataset.ValueRules;
import io.tucket.formats.text.NumberText;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags for gaps, valid values and alerts. They are checked as they are parsed, so before any work. */
final class ValueFlags {
    @Option(
            names = "--fill",
            paramLabel = "model|last",
            converter = FillConverter.class,
            description = "Fill gaps from the other sensors, or with the last value, which raises no alerts."
                    + " Default for a new network: model.")
    @Nullable
    FillRule fill;

    @Option(
            names = "--valid",
            paramLabel = "FEATURE=LEAST..MOST",
            converter = RangeConverter.class,
            description = "Take a feature's values outside this range as missing; either end may be left out."
                    + " Repeatable.")
    List<ValueRules.ValidRange> valid = new ArrayList<>();

    @Option(
            names = "--sensitivity",
            paramLabel = "X",
            converter = SensitivityConverter.class,
            description = "Divides the thresholds of alerts: 2 raises more, 0.5 fewer and 0 none. Default: 1.")
    @Nullable
    Double sensitivity;

    ValueRules rules() {
        return new ValueRules(fill, valid, sensitivity);
    }

    static final class FillConverter implements ITypeConverter<FillRule> {
        @Override
        public FillRule convert(String text) {
            return switch (text.toLowerCase(Locale.ROOT)) {
                case "model" -> FillRule.MODEL;
                case "last" -> FillRule.LAST;
                default -> throw new TypeConversionException("it must be model or last, not " + Text.quote(text));
            };
        }
    }

    static final class RangeConverter implements ITypeConverter<ValueRules.ValidRange> {
        @Override
        public ValueRules.ValidRange convert(String text) {
            // A feature's name may hold = and dots, but a range holds no =.
            int equals = text.lastIndexOf('=');
            int dots = text.indexOf("..", equals + 1);
            if (equals < 1 || dots < 0) {
                throw new TypeConversionException(
                        "it must be FEATURE=LEAST..MOST, such as PM10=0..2000 or TEMP=-60.., not " + Text.quote(text));
            }
            Double least = end(text.substring(equals + 1, dots).strip());
            Double most = end(text.substring(dots + 2).strip());
            if (least != null && most != null && least > most) {
                throw new TypeConversionException("the lower end must come first in " + Text.quote(text));
            }
            return new ValueRules.ValidRange(text.substring(0, equals), least, most);
        }

        private static @Nullable Double end(String text) {
            if (text.isEmpty()) {
                return null;
            }
            double number = NumberText.POINT.parse(text);
            if (!Double.isFinite(number)) {
                throw new TypeConversionException(
                        Text.quote(text) + " is not a finite number; leave an end out to keep it open");
            }
            return number;
        }
    }

    static final class SensitivityConverter implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            double number = NumberText.POINT.parse(text);
            if (!Double.isFinite(number) || number < 0) {
                throw new TypeConversionException("it must be a number from 0 up, not " + Text.quote(text));
            }
            return number;
        }
    }
}
