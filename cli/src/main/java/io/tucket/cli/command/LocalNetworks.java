package io.tucket.cli.command;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.cli.flags.InputFlags;
import io.tucket.cli.flags.JobFlags;
import io.tucket.cli.output.Printer;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.InputFile;
import io.tucket.runners.DeadLetterReport;
import io.tucket.runners.DefaultNetwork;
import io.tucket.runners.LocalRunner;
import io.tucket.runners.NetworkLoader;
import io.tucket.state.savepoint.HistoryFolder;
import io.tucket.state.savepoint.PendingFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The networks of a job in this process, as a command's inputs, flags and history give them. */
record LocalNetworks(
        List<String> inputs,
        InputFlags input,
        JobFlags flags,
        @Nullable HistoryFolder history) {
    /** Starts the job from the history or the savepoint, if there is one. */
    LocalRunner start(DeadLetterReport letters, Path scratch) throws IOException {
        return flags.start(history, scratch, letters);
    }

    /**
     * Loads the inputs, and prints their account. With none, it changes the stored networks as the flags say.
     *
     * @param letters the report that receives the job's dead letters
     * @return the definitions of the inputs' networks, or with no input those of the stored ones
     */
    List<Definition> load(LocalRunner job, DeadLetterReport letters, Account account, Path scratch) throws IOException {
        NetworkLoader loader = new NetworkLoader(job, letters, account);
        List<Definition> stored = flags.fromSavepoint == null && history == null ? List.of() : job.definitions();
        List<NetworkData> networks = inputs.isEmpty()
                ? input.withoutInput(stored, account)
                : input.read(inputs, InputFile.stem(inputs.get(0)), stored, scratch, account);
        List<Definition> changes = inputs.isEmpty() ? input.changes(stored) : List.of();
        if (history != null && !inputs.isEmpty() && !input.namesNetwork()) {
            DefaultNetwork.requireKnown(InputFile.stem(inputs.get(0)), stored, networks, "--network");
        }
        if (history != null && !(networks.isEmpty() && changes.isEmpty())) {
            history.startWriting();
        }
        loader.define(changes);
        loader.load(networks);
        return networks.isEmpty()
                ? stored
                : networks.stream().map(NetworkData::definition).toList();
    }

    boolean changesHistory() {
        return history != null && history.isWriting();
    }

    /** Replaces the history if the command has changed it. This comes last, so that a failure leaves the old one. */
    void saveHistory(LocalRunner job, Printer printer) throws IOException {
        if (history != null && history.isWriting()) {
            try (PendingFolder next = history.next()) {
                job.savepoint(next);
            }
            printer.say("history written to " + history);
        }
    }

    /** The network or pattern that the command's ranges ask. */
    String asked(List<Definition> loaded) {
        return requireNonNullElse(
                input.network, loaded.size() == 1 ? loaded.get(0).getNetwork() : "*");
    }
}
