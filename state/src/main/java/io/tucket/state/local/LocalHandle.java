package io.tucket.state.local;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** Lets a function that Flink serializes reach an object of this process. */
public final class LocalHandle<T> implements Serializable, AutoCloseable {
    private static final long serialVersionUID = 1;
    private static final Map<UUID, Object> OBJECTS = new ConcurrentHashMap<>();

    private final UUID id = UUID.randomUUID();

    public LocalHandle(T object) {
        OBJECTS.put(id, object);
    }

    @SuppressWarnings("unchecked") // Only the constructor writes this id.
    public T get() {
        return (T) requireNonNull(OBJECTS.get(id), "the handle is closed, or belongs to another process");
    }

    @Override
    public void close() {
        OBJECTS.remove(id);
    }
}
