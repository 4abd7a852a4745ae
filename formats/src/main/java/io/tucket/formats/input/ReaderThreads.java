package io.tucket.formats.input;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * Runs tasks on several threads, and hands their results and failures to the calling thread in the tasks' order. So the
 * outcome is that of a plain loop. Only a few results wait at a time, and no thread outlives {@link #run}.
 */
public final class ReaderThreads {
    /** How many tasks may wait, beyond one for each thread. */
    private static final int SPARE_TASKS = 4;

    /** Adds the tasks. */
    public interface Tasks {
        void addTo(ReaderThreads workers) throws IOException;
    }

    /** Takes a task's result, on the calling thread. */
    public interface Receiver<T> {
        void accept(T result) throws IOException;
    }

    private record Pending<T>(FutureTask<T> task, Receiver<T> receiver) {
        void deliver() throws IOException {
            receiver.accept(resultOf(task));
        }
    }

    private final int threads;
    private final List<Thread> started = new ArrayList<>();
    private final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
    private final Queue<Pending<?>> pending = new ArrayDeque<>();

    private ReaderThreads(int threads) {
        this.threads = threads;
    }

    /** Runs the tasks on at most this many threads, of which the calling thread is one. */
    public static void run(int threads, Tasks tasks) throws IOException {
        ReaderThreads workers = new ReaderThreads(threads);
        try {
            try {
                tasks.addTo(workers);
            } catch (IOException | RuntimeException e) {
                // A plain loop would have finished the earlier tasks before it met this failure.
                workers.deliverAllBut(0);
                throw e;
            }
            workers.deliverAllBut(0);
        } finally {
            workers.stop();
        }
    }

    /** Adds a task. Meanwhile, the results of earlier ones may be delivered. */
    public <T> void add(Callable<T> work, Receiver<T> receiver) throws IOException {
        FutureTask<T> task = new FutureTask<>(work);
        pending.add(new Pending<>(task, receiver));
        if (started.size() < Math.min(threads, pending.size()) - 1) {
            Thread thread = new Thread(this::work, "tucket-reader-" + started.size());
            thread.setDaemon(true);
            thread.start();
            started.add(thread);
        }
        if (!started.isEmpty()) {
            queue.add(task);
        }
        deliverAllBut(threads > 1 ? threads + SPARE_TASKS : 0);
    }

    private void work() {
        try {
            while (true) {
                queue.take().run();
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    private void deliverAllBut(int left) throws IOException {
        try {
            while (pending.size() > left) {
                Pending<?> first = pending.element();
                // The caller works while it waits. A task that another thread has begun returns at once.
                for (Pending<?> each : pending) {
                    if (first.task().isDone()) {
                        break;
                    }
                    each.task().run();
                }
                pending.remove().deliver();
            }
        } catch (IOException | RuntimeException e) {
            pending.clear();
            throw e;
        }
    }

    private static <T> T resultOf(FutureTask<T> task) throws IOException {
        try {
            return task.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the reading was interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException cause) {
                throw cause;
            }
            if (e.getCause() instanceof Error cause) {
                throw cause;
            }
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
        }
    }

    private void stop() {
        queue.clear();
        boolean interrupted = false;
        for (Thread thread : started) {
            thread.interrupt();
        }
        for (Thread thread : started) {
            while (thread.isAlive()) {
                try {
                    thread.join();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
