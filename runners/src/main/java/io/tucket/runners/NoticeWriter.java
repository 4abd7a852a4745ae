package io.tucket.runners;

import io.tucket.avro.NetworkStatus;
import io.tucket.formats.input.Account;
import io.tucket.protocol.Text;
import io.tucket.protocol.client.Notice;
import io.tucket.protocol.client.Notices;
import java.io.File;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the notices that clients may read. It takes the server's folders out of their texts, and bounds their size. */
public final class NoticeWriter {
    private static final int NAMED_FILES = 50;
    private static final int TEXT_CHARS = 1_000;

    private final Notices notices;
    private final @Nullable Path watched;
    private final List<Path> folders;

    /**
     * Adds to these notices.
     *
     * @param watched the folder whose files are named by their paths inside it
     * @param folders other folders that messages may name
     */
    public NoticeWriter(Notices notices, @Nullable Path watched, List<Path> folders) {
        this.notices = notices;
        this.watched = watched;
        this.folders = folders;
    }

    /** A writer that also hides the folder of this file. */
    public NoticeWriter hidingFolderOf(Path file) {
        return new NoticeWriter(
                notices,
                watched,
                Stream.concat(folders.stream(), foldersOf(List.of(file))).toList());
    }

    public Notice loaded(Notice.Source source, List<Path> files, Account account, List<NetworkStatus> statuses) {
        Map<String, Long> revisions = new TreeMap<>();
        statuses.forEach(status -> revisions.put(status.getNetwork(), status.getRevision()));
        return add(source, files, Notice.Result.LOADED, null, account, revisions);
    }

    Notice sent(Path file, Account account) {
        String remark = "the rows have been sent; any that the job refuses go to its dead letters";
        return add(Notice.Source.HTTP, List.of(file), Notice.Result.SENT, remark, account, Map.of());
    }

    public Notice notRead(Notice.Source source, List<Path> files, String cause, Account account) {
        return add(source, files, Notice.Result.NOT_READ, cause, account, Map.of());
    }

    private Notice add(
            Notice.Source source,
            List<Path> files,
            Notice.Result result,
            @Nullable String message,
            Account account,
            Map<String, Long> revisions) {
        UnaryOperator<String> shown = withoutFolders(files);
        Notice notice = new Notice(
                Instant.now(),
                source,
                files.stream().limit(NAMED_FILES).map(this::nameOf).toList(),
                files.size(),
                result,
                message == null ? null : shown.apply(message),
                account.summary().withTexts(shown),
                revisions);
        notices.add(notice);
        return notice;
    }

    private String nameOf(Path file) {
        return String.valueOf(
                watched != null && file.startsWith(watched) && !file.equals(watched)
                        ? watched.relativize(file)
                        : file.getFileName());
    }

    private Stream<Path> foldersOf(List<Path> files) {
        return files.stream()
                .filter(file -> watched == null || !absolute(file).startsWith(absolute(watched)))
                .flatMap(file -> Stream.of(file.getParent(), absolute(file).getParent()))
                .filter(Objects::nonNull);
    }

    private static Path absolute(Path path) {
        return path.toAbsolutePath().normalize();
    }

    /** A folder is matched only at the start of a path, so that labels and values stay as they are. */
    private UnaryOperator<String> withoutFolders(List<Path> files) {
        Pattern prefixes = Pattern.compile(Stream.of(folders.stream(), Stream.ofNullable(watched), foldersOf(files))
                .flatMap(each -> each)
                .flatMap(folder -> Stream.of(folder, absolute(folder)))
                .map(folder -> folder + File.separator)
                .filter(prefix -> !prefix.equals(File.separator))
                .distinct()
                .sorted(Comparator.comparing(String::length).reversed())
                .map(Pattern::quote)
                .collect(Collectors.joining("|", "(?<![\\w./'-])(", ")")));
        return text -> Text.cut(prefixes.matcher(text).replaceAll(""), TEXT_CHARS);
    }
}
