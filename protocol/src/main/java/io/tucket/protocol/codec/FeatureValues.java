package io.tucket.protocol.codec;

import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A decoded reading's values, in two arrays and in the order in which they came. The job only walks through them, so
 * a hash map is built only if a feature is looked up.
 */
public final class FeatureValues extends AbstractMap<String, Double> {
    /** Up to this many features are compared pair by pair. */
    private static final int FEW = 16;

    private String[] features;
    private double[] numbers;
    private int size;
    private volatile @Nullable Map<String, Double> index;

    public FeatureValues() {
        this(new String[8], new double[8], 0);
    }

    private FeatureValues(String[] features, double[] numbers, int size) {
        this.features = features;
        this.numbers = numbers;
        this.size = size;
    }

    /** A view of these arrays, which must have the same length and must not change. */
    public static FeatureValues of(String[] features, double[] numbers) {
        return new FeatureValues(features, numbers, numbers.length);
    }

    /** The map itself if it is of this class, and otherwise a copy. */
    public static FeatureValues of(Map<String, Double> values) {
        if (values instanceof FeatureValues same) {
            return same;
        }
        FeatureValues copy = new FeatureValues();
        values.forEach(copy::append);
        return copy;
    }

    /** The features in order, as a view that must not be changed. */
    public List<String> features() {
        return Arrays.asList(size == features.length ? features : Arrays.copyOf(features, size));
    }

    /** Whether the other has the same features in the same order. */
    public boolean hasFeaturesOf(FeatureValues other) {
        return features == other.features || Arrays.equals(features, 0, size, other.features, 0, other.size);
    }

    public String feature(int position) {
        return features[position];
    }

    public double number(int position) {
        return numbers[position];
    }

    /** Adds a value, before any is looked up. A reader of foreign bytes must ask {@link #hasRepeats}. */
    public void append(String feature, double value) {
        if (size == features.length) {
            features = Arrays.copyOf(features, 2 * size);
            numbers = Arrays.copyOf(numbers, 2 * size);
        }
        features[size] = feature;
        numbers[size++] = value;
    }

    public boolean hasRepeats() {
        if (size > FEW) {
            return new HashSet<>(keySet()).size() < size;
        }
        for (int later = 1; later < size; later++) {
            for (int earlier = 0; earlier < later; earlier++) {
                if (features[earlier].hashCode() == features[later].hashCode()
                        && features[earlier].equals(features[later])) {
                    return true;
                }
            }
        }
        return false;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public @Nullable Double get(@Nullable Object feature) {
        Map<String, Double> known = index;
        if (known == null) {
            known = new HashMap<>(this);
            index = known;
        }
        return known.get(feature);
    }

    @Override
    public boolean containsKey(@Nullable Object feature) {
        return get(feature) != null;
    }

    @Override
    public Set<String> keySet() {
        return new View<>(at -> features[at]);
    }

    @Override
    public Collection<Double> values() {
        return new AbstractList<>() {
            @Override
            public Double get(int at) {
                return numbers[Objects.checkIndex(at, size)];
            }

            @Override
            public int size() {
                return size;
            }
        };
    }

    @Override
    public Set<Map.Entry<String, Double>> entrySet() {
        return new View<>(at -> Map.entry(features[at], numbers[at]));
    }

    private final class View<T> extends AbstractSet<T> {
        private final IntFunction<T> item;

        View(IntFunction<T> item) {
            this.item = item;
        }

        @Override
        public int size() {
            return size;
        }

        @Override
        public Iterator<T> iterator() {
            return new Iterator<>() {
                private int next;

                @Override
                public boolean hasNext() {
                    return next < size;
                }

                @Override
                public T next() {
                    if (!hasNext()) {
                        throw new NoSuchElementException();
                    }
                    return item.apply(next++);
                }
            };
        }
    }
}
