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
import io.tucket.runners.LocalRunner;
import io.tucket.runners.NetworkLoader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The networks of a job in this process, as a command's inputs and flags give them. */
record LocalNetworks(List<String> inputs, InputFlags input, JobFlags flags) {
    /**
     * Loads the inputs. With none, it changes the stored networks as the flags say.
     *
     * @param letters the report that receives the job's dead letters
     * @return the definitions of the inputs' networks, or with no input those of the stored ones
     */
    List<Definition> load(LocalRunner job, DeadLetterReport letters, Printer printer, Path scratch) throws IOException {
        NetworkLoader loader = new NetworkLoader(job, letters, printer::say);
        List<Definition> stored = flags.fromSavepoint == null ? List.of() : job.definitions();
        Account account = new Account(printer::say);
        List<NetworkData> networks = inputs.isEmpty()
                ? input.withoutInput(stored, account)
                : input.read(inputs, InputFile.stem(inputs.get(0)), stored, scratch, account);
        account.close();
        if (inputs.isEmpty()) {
            loader.define(input.changes(stored));
        }
        loader.load(networks);
        return networks.isEmpty()
                ? stored
                : networks.stream().map(NetworkData::definition).toList();
    }

    /** The network or pattern that the command's ranges ask. */
    String asked(List<Definition> loaded) {
        return requireNonNullElse(
                input.network, loaded.size() == 1 ? loaded.get(0).getNetwork() : "*");
    }
}
