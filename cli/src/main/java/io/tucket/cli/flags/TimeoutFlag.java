package io.tucket.cli.flags;

import io.tucket.avro.Answer;
import io.tucket.protocol.RunnerFailure;
import io.tucket.protocol.time.Durations;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** The flag that limits the wait for a deployed job, since Kafka does not tell whether the job runs. */
public final class TimeoutFlag {
    @Option(
            names = "--timeout",
            paramLabel = "DURATION",
            description = "How long to wait for a deployed job's answer. Default: ${DEFAULT-VALUE}.")
    String timeout = "2m";

    /** Checks the flag now, and returns a function that waits for a query's answers. */
    public Function<CompletableFuture<List<Answer>>, List<Answer>> waiter() {
        long millis = Durations.parse(timeout).toMillis();
        return answers -> {
            try {
                return answers.orTimeout(millis, TimeUnit.MILLISECONDS).join();
            } catch (CompletionException e) {
                throw new RunnerFailure(
                        "no answer in " + timeout + "; is the job running, with these topics and this --kafka-format?",
                        e);
            }
        };
    }
}
