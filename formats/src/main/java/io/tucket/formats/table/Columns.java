package io.tucket.formats.table;

import java.util.List;

/**
 * The role of each column.
 *
 * @param coordinates longitude and latitude, if the tables have both
 * @param isLong whether there is one value column, and the last label names the feature
 * @param leftOut the columns of numbers that are not read
 * @param timeWasChosen whether other columns could have been taken for the time
 */
record Columns(
        List<Integer> time,
        List<Integer> network,
        List<Integer> by,
        List<Integer> values,
        List<Integer> coordinates,
        boolean isLong,
        List<Integer> leftOut,
        boolean timeWasChosen,
        UnusedLabels unusedLabels) {}
