package io.tucket.runners;

import io.tucket.avro.Definition;
import io.tucket.avro.NetworkStatus;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.InputFile;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.client.Notice;
import io.tucket.protocol.client.Uploads;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.flink.util.FileUtils;

/**
 * Reads uploaded files as any other input is read, and passes them to a job.
 *
 * @param readers gives the reader for a request's parameters
 */
public record UploadLoader(
        Function<Map<String, String>, InputReader> readers,
        UploadTarget job,
        NoticeWriter notices,
        Path scratch,
        Consumer<String> messages)
        implements Uploads {
    @Override
    public Upload prepare(Map<String, String> parameters) {
        InputReader reader = readers.apply(parameters);
        return file -> load(file, reader);
    }

    private Notice load(Path file, InputReader reader) throws IOException {
        Consumer<String> log = message -> messages.accept(message.replace(file.getParent() + File.separator, ""));
        Account account = new Account(log);
        Path own = Files.createTempDirectory(scratch, "batch");
        try {
            List<NetworkStatus> statuses = job.load(stored -> read(file, reader, stored, own, account), account);
            return statuses.isEmpty()
                    ? notices.sent(file, account)
                    : notices.loaded(Notice.Source.HTTP, List.of(file), account, statuses);
        } catch (BadInput e) {
            log.accept("warning: not read, [" + file + "]: " + e.getMessage());
            return notices.notRead(Notice.Source.HTTP, List.of(file), e.getMessage(), account);
        } finally {
            FileUtils.deleteDirectory(own.toFile());
        }
    }

    private static List<NetworkData> read(
            Path file, InputReader reader, List<Definition> stored, Path own, Account account) throws IOException {
        String defaultName = InputFile.stem(file.toString());
        List<NetworkData> networks = reader.read(List.of(file.toString()), defaultName, stored, own, account);
        if (!reader.namesNetwork()) {
            DefaultNetwork.requireKnown(defaultName, stored, networks, "the parameter network");
        }
        return networks;
    }
}
