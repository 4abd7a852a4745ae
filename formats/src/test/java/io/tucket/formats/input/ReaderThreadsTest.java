package io.tucket.formats.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReaderThreadsTest {
    private final List<Integer> results = new ArrayList<>();
    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();

    /** The first three tasks wait for each other, so each has a thread of its own. */
    private void runWithSecondTask(Callable<Integer> second) throws IOException {
        CyclicBarrier together = new CyclicBarrier(3);
        ReaderThreads.run(3, workers -> {
            for (int task = 0; task < 100; task++) {
                int number = task;
                workers.add(
                        () -> {
                            threads.add(Thread.currentThread());
                            if (number < 3) {
                                together.await(1, TimeUnit.MINUTES);
                            }
                            return number == 1 ? second.call() : number;
                        },
                        results::add);
            }
        });
    }

    private void assertThreadsHaveEnded() {
        assertThat(threads).hasSize(3).filteredOn(Thread::isAlive).containsExactly(Thread.currentThread());
    }

    @Test
    void resultsComeInOrder() throws IOException {
        runWithSecondTask(() -> 1);
        assertThat(results).isEqualTo(IntStream.range(0, 100).boxed().toList());
        assertThreadsHaveEnded();
    }

    @Test
    void aFailureComesAsItIsAfterTheEarlierResults() {
        IOException failure = new IOException("No space left on device");
        assertThatThrownBy(() -> runWithSecondTask(() -> {
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(results).containsExactly(0);
        assertThreadsHaveEnded();
    }

    @Test
    void soDoesAnError() {
        Error failure = new OutOfMemoryError();
        assertThatThrownBy(() -> runWithSecondTask(() -> {
                    throw failure;
                }))
                .isSameAs(failure);
        assertThreadsHaveEnded();
    }

    @Test
    void earlierTasksAreDeliveredBeforeTheCallersOwnFailure() {
        assertThatThrownBy(() -> ReaderThreads.run(3, workers -> {
                    workers.add(() -> 7, results::add);
                    throw new IOException("later");
                }))
                .hasMessage("later");
        assertThat(results).containsExactly(7);
    }
}
