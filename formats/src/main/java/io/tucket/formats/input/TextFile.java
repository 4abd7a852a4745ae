package io.tucket.formats.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A text input whose encoding is settled. */
public record TextFile(InputFile file, Charset charset) {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final byte[] UTF_8_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};
    private static final int STRETCH = 1 << 13;

    /** Reads the whole file, since one late byte can show that it is not UTF-8. Only then does it read it again. */
    public static TextFile of(InputFile file, @Nullable Charset given) throws IOException {
        byte[] head;
        try (InputStream in = Files.newInputStream(file.content())) {
            head = in.readNBytes(1_024);
        }
        Charset known = given != null ? given : wide(head);
        TextFile text = new TextFile(file, requireNonNullElse(known, UTF_8));
        if ((text.charset.equals(UTF_8) && isAscii(file)) || text.decodes(new ByteStatistics(file))) {
            return text;
        }
        if (known != null) {
            throw file.refusal("this is not " + known + " text; name its encoding with --encoding");
        }
        text = new TextFile(file, WINDOWS_1252);
        ByteStatistics bytes = new ByteStatistics(file);
        if (!text.decodes(bytes) || bytes.highBytesFormWords()) {
            throw file.refusal(
                    "this is not UTF-8, UTF-16 or Windows-1252 text; name its encoding with --encoding, such as cp949, gbk, shift_jis or windows-1251");
        }
        return text;
    }

    /** Most files are, and this check is far cheaper than decoding them. */
    private static boolean isAscii(InputFile file) throws IOException {
        LineLimit lines = new LineLimit(file);
        byte[] buffer = new byte[1 << 16];
        LongBuffer view = ByteBuffer.wrap(buffer).order(ByteOrder.nativeOrder()).asLongBuffer();
        long[] words = new long[STRETCH / Long.BYTES];
        try (InputStream in = Files.newInputStream(file.content())) {
            for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                for (int from = 0; from < read; from += STRETCH) {
                    // What lies beyond the bytes just read is zeros, or has passed already.
                    view.get(from / Long.BYTES, words);
                    if (!isAscii(words)) {
                        return false;
                    }
                    lines.check(buffer, from, Math.min(STRETCH, read - from));
                }
            }
        }
        return true;
    }

    private static boolean isAscii(long[] words) {
        long bits = 0;
        for (long word : words) {
            bits |= word;
        }
        return (bits & 0x8080808080808080L) == 0;
    }

    /** UTF-16 or UTF-32, if the first bytes show one. */
    static @Nullable Charset wide(byte[] head) {
        String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (start.equals("fffe0000") || start.equals("0000feff")) {
            return Charset.forName("UTF-32");
        }
        if (start.startsWith("fffe") || (zeros[1] > head.length / 4 && zeros[0] < head.length / 8)) {
            return StandardCharsets.UTF_16LE;
        }
        return start.startsWith("feff") || (zeros[0] > head.length / 4 && zeros[1] < head.length / 8)
                ? StandardCharsets.UTF_16BE
                : null;
    }

    private boolean decodes(InputStream bytes) throws IOException {
        try (Reader in = new InputStreamReader(bytes, charset.newDecoder())) {
            in.transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    /** Opens the text after its byte order mark, if it has one. */
    public BufferedReader open() throws IOException {
        BufferedReader in = Files.newBufferedReader(file.content(), charset);
        try {
            in.mark(1);
            if (in.read() != '\uFEFF') {
                in.reset();
            }
            return in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** Opens the bytes of a file in UTF-8 after its byte order mark, if it has one. */
    public InputStream openUtf8() throws IOException {
        PushbackInputStream in = new PushbackInputStream(Files.newInputStream(file.content()), UTF_8_MARK.length);
        try {
            byte[] head = in.readNBytes(UTF_8_MARK.length);
            if (!Arrays.equals(head, UTF_8_MARK)) {
                in.unread(head);
            }
            return in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** Reads a file's bytes, refuses an endless line, and counts the runs of bytes above ASCII. */
    private static final class ByteStatistics extends FilterInputStream {
        private final LineLimit lines;
        private long run;
        private long high;
        private long inRuns;
        private long longestRun;

        ByteStatistics(InputFile file) throws IOException {
            super(Files.newInputStream(file.content()));
            lines = new LineLimit(file);
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int read = super.read(buffer, offset, length);
            lines.check(buffer, offset, read);
            for (int i = offset; i < offset + read; i++) {
                if (buffer[i] < 0) {
                    run++;
                } else if (run > 0) {
                    high += run;
                    inRuns += run > 1 ? run : 0;
                    longestRun = Math.max(longestRun, run);
                    run = 0;
                }
            }
            return read;
        }

        /** Bytes above ASCII stand alone in western text, and form whole words in other scripts. */
        boolean highBytesFormWords() {
            return longestRun >= 4 && inRuns > high / 2;
        }
    }
}
