package io.tucket.protocol.time;

import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import org.jspecify.annotations.Nullable;

/**
 * The length of the periods of a query with {@code each}.
 *
 * @param unit what {@code amount} counts; null for slices
 */
public record PeriodLength(long amount, Step.@Nullable Unit unit) {
    /**
     * Reads a number of slices, or a length such as {@code 1mo}.
     *
     * @throws BadInput with the cause, if the text is neither
     */
    public static PeriodLength parse(String text) {
        if (text.strip().matches("0*[1-9][0-9]{0,11}")) {
            return new PeriodLength(Long.parseLong(text.strip()), null);
        }
        try {
            Step step = Step.parse(text);
            return new PeriodLength(step.amount(), step.unit());
        } catch (BadInput e) {
            throw new BadInput(
                    "each must be a length such as 1d or 1mo, or a number of slices, not " + Text.quote(text));
        }
    }
}
