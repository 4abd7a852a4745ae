package io.tucket.runners.watch;

/**
 * What the server's flags mean for a file that it has read before.
 *
 * @param signature a word that changes with the flags; when it does, rows that were refused get another try
 * @param replace whether rows take the place of stored ones, so that an earlier content is worth reading again
 * @param timedArrays whether the slices of an .npy get times, so that they can take the place of stored ones
 */
public record FileRules(String signature, boolean replace, boolean timedArrays) {}
