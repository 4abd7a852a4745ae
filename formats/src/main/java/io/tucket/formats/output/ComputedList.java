package io.tucket.formats.output;

import java.util.AbstractList;
import java.util.function.IntFunction;

/** A list whose items are computed when they are read, so that a long column takes no heap. */
final class ComputedList<T> extends AbstractList<T> {
    private final int size;
    private final IntFunction<T> items;

    ComputedList(int size, IntFunction<T> items) {
        this.size = size;
        this.items = items;
    }

    @Override
    public T get(int index) {
        return items.apply(index);
    }

    @Override
    public int size() {
        return size;
    }
}
