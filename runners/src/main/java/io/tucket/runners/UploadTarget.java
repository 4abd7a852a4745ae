package io.tucket.runners;

import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.input.Account;
import java.io.IOException;
import java.util.List;

/** A job that takes uploaded files, one at a time. */
public interface UploadTarget {
    /** Reads a file under the definitions that the job has. */
    interface Read {
        List<NetworkData> under(List<Definition> stored) throws IOException;
    }

    /**
     * Gives the file's records to the job, and prints their account.
     *
     * @return the statuses of the file's networks afterwards; none if the job is elsewhere, and takes the records later
     */
    List<NetworkStatus> load(Read file, Account account) throws IOException;
}
