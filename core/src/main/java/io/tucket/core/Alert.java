package io.tucket.core;

/**
 * One episode in which one cell did not read as a {@link Tracker} expected.
 *
 * @param cell the cell's position in the row-major slice
 * @param fromIndex the slice at which the episode began
 * @param raisedIndex the slice whose arrival raised the alert
 * @param value the reading in that slice; NaN if the cell is silent
 * @param expected what the cell should have read in that slice
 * @param score the evidence, as a multiple of the threshold at sensitivity 1
 */
public record Alert(
        Type type, int cell, long fromIndex, long raisedIndex, double value, double expected, double score) {
    /** What happened to the cell. */
    public enum Type {
        /** It jumped far from its expectation. */
        SPIKE,
        /** It has been on one side of its expectation for long. */
        DRIFT,
        /** It repeats one value, although its expectation has moved. */
        STUCK,
        /** It has stopped reporting. */
        SILENT
    }
}
