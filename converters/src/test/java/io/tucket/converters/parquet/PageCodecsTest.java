package io.tucket.converters.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.format.CompressionCodec;
import org.junit.jupiter.api.Test;
import org.xerial.snappy.Snappy;

class PageCodecsTest {
    private static final byte[] PAGE = "a page, a page, a page of values".getBytes(UTF_8);

    @Test
    void theOldLz4MayBeFramedOrBare() throws IOException {
        byte[] bare = LZ4Factory.safeInstance().fastCompressor().compress(PAGE);
        byte[] framed = ByteBuffer.allocate(8 + bare.length)
                .putInt(PAGE.length)
                .putInt(bare.length)
                .put(bare)
                .array();
        assertThat(PageCodecs.unpack(CompressionCodec.LZ4, bare, PAGE.length)).isEqualTo(PAGE);
        assertThat(PageCodecs.unpack(CompressionCodec.LZ4, framed, PAGE.length)).isEqualTo(PAGE);
    }

    /** The native code would write beyond the page. */
    @Test
    void aPageThatIsLargerThanDeclaredIsRefused() throws IOException {
        byte[] packed = Snappy.compress(PAGE);
        assertThatThrownBy(() -> PageCodecs.unpack(CompressionCodec.SNAPPY, packed, 4))
                .hasMessageContaining("declared size");
    }
}
