package io.tucket.formats.input;

import io.tucket.formats.input.InputFile.Kind;
import io.tucket.protocol.BadInput;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Turns one input into plain files. It unpacks and converts into scratch files, whose names never come from the input. */
public final class Unpacking {
    private static final int HEAD_BYTES = 4_096;
    private static final int MAX_DEPTH = 6;
    private static final int MAX_FILES = 100_000;
    private static final int BOMB_RATIO = 200;

    /** A scratch file cannot be written, which is no fault of the input. */
    public static final class ScratchFailure extends IOException {
        private static final long serialVersionUID = 1L;

        ScratchFailure(Path file, IOException cause) {
            super("cannot write to " + file + ": " + cause.getMessage(), cause);
        }
    }

    private final InputFile input;
    private final Path scratch;
    private final OpenOptions options;
    private final Consumer<String> messages;
    private final List<InputFile> files = new ArrayList<>();
    private long size;
    private final ExpansionLimit archives = new ExpansionLimit(64L << 20, BOMB_RATIO, () -> size);
    /** Columns of regular numbers pack far better than text does, so they get the limit of Avro files. */
    private final ExpansionLimit rows = new ExpansionLimit(256L << 20, 1_100, () -> size);

    private int depth;
    private int scratchFiles;

    private Unpacking(String name, Path scratch, OpenOptions options, Consumer<String> messages) {
        input = new InputFile(name, Path.of(name), Kind.PACKED);
        this.scratch = scratch;
        this.options = options;
        this.messages = messages;
    }

    /** @throws BadInput with the cause, if the input is unusable */
    static List<InputFile> open(String name, Path scratch, OpenOptions options, Consumer<String> messages)
            throws IOException {
        Unpacking unpacking = new Unpacking(name, scratch, options, messages);
        boolean stdin = name.equals("-");
        boolean isRegular = !stdin && Files.isRegularFile(Path.of(name));
        unpacking.size = isRegular ? Files.size(Path.of(name)) : 0;
        try (InputStream raw = stdin ? System.in : new FileInputStream(name)) {
            Optional<String> refusal = unpacking.open(
                    unpacking.input, new Counted(raw, read -> unpacking.size += isRegular ? 0 : read), isRegular);
            if (refusal.isPresent()) {
                throw new BadInput(refusal.get());
            }
        }
        return unpacking.files;
    }

    /**
     * Adds what a member of an archive holds. If it is empty or of a format that is not read, the result says so.
     *
     * @param path the member's name in the archive
     */
    public Optional<String> openMember(InputFile archive, String path, InputStream content) throws IOException {
        String stem = InputFile.withoutExtensions(path.substring(path.lastIndexOf('/') + 1));
        return open(archive.named(archive.name() + "/" + path, stem), new Counted(content, _read -> {}), false);
    }

    /** @param isInPlace whether the file's content is these bytes, so that they need no copy */
    private Optional<String> open(InputFile file, InputStream bytes, boolean isInPlace) throws IOException {
        if (++depth > MAX_DEPTH) {
            throw input.refusal("its archives are nested too deeply; if it is data, unpack it first");
        }
        try {
            PushbackInputStream source = new PushbackInputStream(bytes, HEAD_BYTES);
            byte[] head = source.readNBytes(HEAD_BYTES);
            source.unread(head);
            Format format = Format.of(head);
            if (format == Format.GZIP) {
                return openGzip(file, source);
            }
            if (head.length == 0) {
                return Optional.of(file.name() + " is empty");
            }
            Optional<String> foreign =
                    format == Format.TEXT ? ForeignFormats.refusal(head, options.encoding()) : Optional.empty();
            if (foreign.isEmpty()) {
                InputFile plain = file.converted(isInPlace ? file.content() : newFile(), kindOf(format), null);
                if (!isInPlace) {
                    copy(source, plain);
                }
                convert(format, plain);
            }
            return foreign.map(cause -> file.name() + ": " + cause);
        } finally {
            depth--;
        }
    }

    private Optional<String> openGzip(InputFile file, InputStream packed) throws IOException {
        try (InputStream unpacked = new GZIPInputStream(packed, 1 << 16)) {
            return open(file, new Counted(unpacked, _read -> {}), false);
        } catch (ZipException | EOFException e) {
            throw new BadInput(file.name() + " is a damaged or truncated gzip file: " + e.getMessage(), e);
        }
    }

    private static Kind kindOf(Format format) {
        return switch (format) {
            case NPY -> Kind.NPY;
            case AVRO -> Kind.AVRO;
            case TEXT -> Kind.TEXT;
            default -> Kind.PACKED;
        };
    }

    private void convert(Format format, InputFile file) throws IOException {
        if (file.kind() != Kind.PACKED) {
            add(file);
        } else if (format == Format.JSON_ARRAY) {
            JsonArray.convert(file, this);
        } else {
            Converters.convert(format, file, this);
        }
    }

    private void copy(InputStream in, InputFile file) throws IOException {
        @Nullable LineLimit lines = file.kind() == Kind.TEXT ? new LineLimit(file) : null;
        byte[] buffer = new byte[1 << 16];
        try (OutputStream out = write(file.content(), _bytes -> {})) {
            for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                if (!archives.admits(read)) {
                    String what = file.isPart() ? "zip" : "gzip";
                    throw input.refusal("this " + what + " file grows over " + BOMB_RATIO + " times, as a " + what
                            + " bomb does; if it is data, unpack it first");
                }
                if (lines != null) {
                    lines.check(buffer, 0, read);
                }
                out.write(buffer, 0, read);
            }
        }
    }

    public OpenOptions options() {
        return options;
    }

    /** The limit on the members of archives and the parts of workbooks. */
    public ExpansionLimit archiveLimit() {
        return archives;
    }

    /** The limit on arrays and on rows as text. */
    public ExpansionLimit rowLimit() {
        return rows;
    }

    public void say(String message) {
        messages.accept(message);
    }

    public void add(InputFile file) {
        files.add(file);
    }

    /** How many files have been added. */
    public int count() {
        return files.size();
    }

    /** Makes an empty scratch file. */
    public Path newFile() throws ScratchFailure {
        if (++scratchFiles > MAX_FILES) {
            throw input.refusal("it holds over " + MAX_FILES + " files; if it is data, unpack it first");
        }
        try {
            return Files.createTempFile(scratch, "input", null);
        } catch (IOException e) {
            throw new ScratchFailure(scratch, e);
        }
    }

    /**
     * Opens a scratch file, with no buffer.
     *
     * @param counter hears of all bytes before they are written
     */
    public OutputStream write(Path file, LongConsumer counter) throws IOException {
        OutputStream out = Files.newOutputStream(file);
        return new OutputStream() {
            @Override
            public void write(int next) throws IOException {
                write(new byte[] {(byte) next}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                counter.accept(length);
                try {
                    out.write(bytes, offset, length);
                } catch (IOException e) {
                    throw new ScratchFailure(file, e);
                }
            }

            @Override
            public void close() throws IOException {
                out.close();
            }
        };
    }

    private static final class Counted extends FilterInputStream {
        private final LongConsumer counter;

        Counted(InputStream in, LongConsumer counter) {
            super(in);
            this.counter = counter;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int read = super.read(buffer, offset, length);
            counter.accept(Math.max(0, read));
            return read;
        }

        /** Gzip asks this to see whether another member follows, which a slow pipe would deny. */
        @Override
        public int available() {
            return 1;
        }
    }
}
