package io.tucket.cli.flags;

import io.tucket.avro.Transform;
import io.tucket.protocol.Text;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Parses {@code --transform}. The record's own symbols include UNKNOWN, which no user may give. */
final class TransformConverter implements ITypeConverter<Transform> {
    static final String CHOICES = "none|log|diff|logdiff";

    @Override
    public Transform convert(String text) {
        String name = text.toLowerCase(Locale.ROOT);
        if (!name.matches(CHOICES)) {
            throw new TypeConversionException("it must be none, log, diff or logdiff, not " + Text.quote(text));
        }
        return Transform.valueOf(name.toUpperCase(Locale.ROOT));
    }
}
