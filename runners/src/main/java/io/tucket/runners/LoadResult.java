package io.tucket.runners;

import io.tucket.avro.NetworkStatus;
import io.tucket.formats.input.Account;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * What a job made of some input.
 *
 * @param statuses those of the input's networks, afterwards
 * @param refusedLines by file, the lines that became dead letters and are not in the history
 */
public record LoadResult(List<NetworkStatus> statuses, Map<String, BitSet> refusedLines) {
    /**
     * Adds the job's part to the account, and prints the account and the networks' warnings. All dead letters must have
     * arrived.
     *
     * @param before the statuses before the input; a new network needs none
     */
    public static LoadResult settle(
            Account account, List<NetworkStatus> before, List<NetworkStatus> after, DeadLetterReport letters) {
        Map<String, BitSet> refusedLines = letters.moveTo(account);
        account.repeat(DeadLetterReport.IN_HISTORY, rise(before, after, NetworkStatus::getRepeated));
        account.jobCounted(rise(before, after, NetworkStatus::getReplaced));
        account.close();
        for (NetworkStatus status : after) {
            status.getWarnings().forEach(warning -> account.say("warning: " + warning));
        }
        return new LoadResult(after, refusedLines);
    }

    static long rise(List<NetworkStatus> before, List<NetworkStatus> after, ToLongFunction<NetworkStatus> count) {
        return after.stream().mapToLong(count).sum()
                - before.stream().mapToLong(count).sum();
    }
}
