package io.tucket.protocol;

import io.tucket.avro.Definition;
import io.tucket.avro.Transform;
import java.util.Locale;

/**
 * The arithmetic of a definition's transform, which the reader of files and the job must agree on. It uses
 * {@link StrictMath}, so that a replay on another machine gives the same bits.
 */
public enum CellTransform {
    NONE,
    LOG,
    DIFF,
    LOGDIFF;

    /**
     * The transform that a definition names.
     *
     * @throws BadInput if it is one of a later release
     */
    public static CellTransform of(Definition definition) {
        Transform named = definition.getTransform();
        if (named == Transform.UNKNOWN) {
            throw new BadInput("this release does not know the definition's transform; use log, diff or logdiff");
        }
        return named == null ? NONE : valueOf(named.name());
    }

    public boolean takesLogs() {
        return this == LOG || this == LOGDIFF;
    }

    public boolean takesDifferences() {
        return this == DIFF || this == LOGDIFF;
    }

    /** Whether this is a reading that is lost only because it has no log. */
    public boolean hasNoLog(double reading) {
        return takesLogs() && reading <= 0 && Double.isFinite(reading);
    }

    public boolean isUsable(double reading) {
        return Double.isFinite(reading) && !hasNoLog(reading);
    }

    /** A cell's transformed value; NaN if it has none. Only differences use the reading in the slice before. */
    public double apply(double reading, double before) {
        if (!isUsable(reading) || (takesDifferences() && !isUsable(before))) {
            return Double.NaN;
        }
        return switch (this) {
            case NONE -> reading;
            case LOG -> StrictMath.log(reading);
            case DIFF -> reading - before;
            case LOGDIFF -> StrictMath.log(reading) - StrictMath.log(before);
        };
    }

    /** The reading that has this transformed value; NaN if there is none. */
    public double undo(double value, double before) {
        double reading =
                switch (this) {
                    case NONE -> value;
                    case LOG -> StrictMath.exp(value);
                    case DIFF -> before + value;
                    case LOGDIFF -> before * StrictMath.exp(value);
                };
        return Double.isFinite(reading) ? reading : Double.NaN;
    }

    /** Its name in definitions and flags. */
    public String text() {
        return name().toLowerCase(Locale.ROOT);
    }
}
