package io.tucket.runners;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Status;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.input.Account;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import io.tucket.protocol.RunnerFailure;
import io.tucket.protocol.client.PendingQuery;
import io.tucket.protocol.client.QueryClient;
import io.tucket.protocol.client.RecordSink;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

/** Sends uploaded files to a deployed job, under the definitions that the job has. */
public final class UploadSender implements UploadTarget {
    /** Under exactly-once delivery, an answer appears only after a checkpoint. */
    private static final long ANSWER_MINUTES = 2;

    private final QueryClient client;
    private final RecordSink data;

    public UploadSender(QueryClient client, RecordSink data) {
        this.client = client;
        this.data = data;
    }

    @Override
    public synchronized List<NetworkStatus> load(Read file, Account account) throws IOException {
        // Only a query that names a network gets its definition.
        List<Definition> stored =
                statuses(statuses(List.of("*")).stream()
                                .map(NetworkStatus::getNetwork)
                                .toList())
                        .stream()
                        .map(NetworkStatus::getDefinition)
                        .toList();
        List<NetworkData> networks = file.under(stored);
        Progress progress = new Progress(account::say, "sent", networks);
        for (NetworkData network : networks) {
            // Sending the stored definition back could undo a change that someone has made meanwhile.
            if (!stored.contains(network.definition())) {
                data.feed(Inbound.of(network.definition()));
            }
            progress.replayData(network, data::feed);
        }
        data.complete();
        account.recordsMade(progress.total());
        account.close();
        return List.of();
    }

    private List<NetworkStatus> statuses(List<String> networks) {
        List<PendingQuery> asked = networks.stream().map(this::askStatus).toList();
        try {
            return asked.stream().flatMap(query -> statusesIn(query).stream()).toList();
        } catch (CompletionException e) {
            throw new RunnerFailure("the job did not give its definitions in time, so nothing was sent", e);
        } finally {
            asked.forEach(PendingQuery::close);
        }
    }

    private PendingQuery askStatus(String network) {
        Query query = Records.query("", network, QueryKind.STATUS);
        query.setWait("0s");
        return new PendingQuery(client::ask, query);
    }

    private static List<NetworkStatus> statusesIn(PendingQuery query) {
        List<Answer> answers =
                query.answers().orTimeout(ANSWER_MINUTES, TimeUnit.MINUTES).join();
        Answer last = answers.get(answers.size() - 1);
        if (last.getStatus() != Status.OK && last.getStatus() != Status.UNKNOWN_NETWORK) {
            throw new RunnerFailure("the job did not give its definitions, so nothing was sent: " + last.getMessage());
        }
        return requireNonNullElse(last.getNetworks(), List.of());
    }
}
