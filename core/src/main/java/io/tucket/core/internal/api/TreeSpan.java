package io.tucket.core.internal.api;

/**
 * Which slices a tree has.
 *
 * @param first nothing before this slice is kept
 * @param firstWhole before this slice, only nodes are kept
 * @param end how many slices were ever appended
 * @param bytes the size of the numbers in all nodes
 */
public record TreeSpan(long first, long firstWhole, long end, long bytes) {
    public static final TreeSpan EMPTY = new TreeSpan(0, 0, 0, 0);

    public TreeSpan plusBytes(long more) {
        return new TreeSpan(first, firstWhole, end, bytes + more);
    }
}
