package io.tucket.engine.history;

/**
 * What a finished replay has changed. Indices are the new ones.
 *
 * @param from the first slice that differs
 * @param to no slice from this one on differs, though its alerts may
 * @param shifted whether slices were inserted or removed
 * @param oldEnd how many slices there were before
 * @param newEnd what that end has become, without the slices of the steps that closed meanwhile
 */
public record Revised(long from, long to, boolean shifted, long oldEnd, long newEnd) {}
