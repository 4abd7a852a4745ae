package io.tucket.core.internal.backend;

/** One thread's share of an accelerator. Any of its calls, and any call of its queues, may throw a {@link DeviceException}. */
public interface Device extends AutoCloseable {
    /** Which card this is, for people. */
    String description();

    /** Opens a queue. Only one may be open at a time. */
    DeviceQueue open();

    @Override
    void close();
}
