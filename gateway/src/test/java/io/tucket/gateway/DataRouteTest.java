package io.tucket.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.tucket.protocol.client.Notice;
import io.tucket.protocol.client.Notices;
import io.tucket.protocol.client.RowAccount;
import io.tucket.protocol.client.Uploads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uploads on their way to the disk. The command's UploadTest has them with a real job. */
class DataRouteTest extends ServerFixture {
    private static final int MAX_BYTES = 4 * MB;

    private final List<String> loaded = new CopyOnWriteArrayList<>();

    @TempDir
    Path spool;

    private static Notice notice(Notice.Result result, int files) {
        RowAccount.Reason reason = new RowAccount.Reason(RowAccount.Outcome.SKIPPED, "no label", 1, List.of("here"));
        RowAccount rows = new RowAccount(5, 4, 3, 1, 0, List.of(reason), List.of());
        return new Notice(Instant.EPOCH, Notice.Source.HTTP, List.of("a"), files, result, "m", rows, Map.of("n", 7L));
    }

    private void startWritable(Duration timeout) throws IOException {
        Uploads uploads = parameters -> file -> {
            if (parameters.containsKey("fail")) {
                throw new IOException(file + ": no space left");
            }
            loaded.add(file.getFileName() + " " + parameters + " " + Files.size(file));
            return notice(Notice.Result.LOADED, 1);
        };
        intake = new Intake(new Notices(), new Intake.Writing(uploads, spool, MAX_BYTES), null);
        start(MB, timeout);
    }

    private RawClient head(String query, String headers, long length) throws IOException {
        return connect()
                .send("POST /v1/data" + query + " HTTP/1.0\r\nHost: localhost\r\n" + headers + "Content-Length: "
                        + length + "\r\n\r\n");
    }

    private String post(String query, String headers) throws IOException {
        return head(query, headers, 2).send("ab").rest();
    }

    private int spooled() {
        return spool.toFile().list().length;
    }

    @Test
    void aServerThatIsNotWritableNamesTheFlag() throws IOException {
        start(MB, NEVER);
        assertThat(post("", "")).startsWith("HTTP/1.1 403").contains("--writable");
    }

    @Test
    void aBodyLargerThanTheMemoryForClientsArrivesWhole() throws Exception {
        startWritable(NEVER);
        assertThat(head("?name=a%20b.csv&grow&network=n", "", MAX_BYTES)
                        .send("x".repeat(MAX_BYTES))
                        .rest())
                .startsWith("HTTP/1.1 200")
                .contains("\"read\":13,\"used\":5,", "\"networks\":[{\"network\":\"n\",\"revision\":7}]");
        assertThat(loaded).containsExactly("a b.csv {grow=, network=n} " + MAX_BYTES);
        assertThat(spooled()).isZero();
    }

    @Test
    void aRefusedRequestLoadsAndLeavesNothing() throws Exception {
        startWritable(NEVER);
        assertThat(post("", "Origin: http://example.org\r\n")).startsWith("HTTP/1.1 403");
        assertThat(post("", "Origin: null\r\n")).startsWith("HTTP/1.1 403");
        assertThat(post("", "Content-Type: multipart/form-data\r\n")).startsWith("HTTP/1.1 415");
        assertThat(post("?network=a&network=b", "")).startsWith("HTTP/1.1 400").contains("twice");
        assertThat(post("?network=%zz", "")).startsWith("HTTP/1.1 400").contains("escape");
        // These are more than the slots, so a slot that is not freed would show.
        for (int round = 0; round < 3; round++) {
            for (String name : List.of("../a.csv", "/a", "..", "", "a%0Ab", "a%5Cb", "a".repeat(201))) {
                assertThat(post("?name=" + name, "")).startsWith("HTTP/1.1 400").contains("with no folder");
            }
        }
        assertThat(post("?fail", "")).startsWith("HTTP/1.1 500").doesNotContain(spool.toString());
        assertThat(head("", "", MAX_BYTES + 1).line()).startsWith("HTTP/1.1 413");
        RawClient chunked = connect()
                .send("POST /v1/data HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n"
                        + Integer.toHexString(MAX_BYTES + 1) + "\r\n" + "x".repeat(MAX_BYTES + 1) + "\r\n0\r\n\r\n");
        assertThat(chunked.line()).startsWith("HTTP/1.1 413");
        until(() -> spooled() == 0);
        assertThat(loaded).isEmpty();
    }

    @Test
    void halfSentUploadsAreBoundedAndNeverLoaded() throws Exception {
        startWritable(NEVER);
        List<RawClient> halfSent = new ArrayList<>();
        for (int i = 0; i < DataRoute.MAX_UPLOADS; i++) {
            halfSent.add(head("", "", 100).send("half"));
        }
        until(() -> spooled() == DataRoute.MAX_UPLOADS);
        assertThat(post("", "")).startsWith("HTTP/1.1 429");
        for (RawClient client : halfSent) {
            client.close();
        }
        until(() -> spooled() == 0);
        assertThat(post("", "")).startsWith("HTTP/1.1 200");
        assertThat(loaded).containsExactly("upload {} 2");
    }

    @Test
    void anUploadThatTricklesInIsDropped() throws Exception {
        startWritable(Duration.ofSeconds(1));
        RawClient client = head("", "", MB);
        assertThatThrownBy(() -> {
                    while (true) {
                        client.send("x");
                        Thread.sleep(50);
                    }
                })
                .isInstanceOf(IOException.class);
        until(() -> spooled() == 0);
        assertThat(loaded).isEmpty();
    }

    @Test
    void onlyTheNewestNoticesAreKept() throws IOException {
        start(MB, NEVER);
        for (int i = 1; i <= 201; i++) {
            intake.notices().add(notice(Notice.Result.LOADED, i));
        }
        assertThat(connect()
                        .send("GET /v1/notices HTTP/1.0\r\nHost: localhost\r\n\r\n")
                        .rest())
                .containsSubsequence("\"fileCount\":201,", "\"fileCount\":2,")
                .doesNotContain("\"fileCount\":1,");
    }

    @Test
    void theDescriptionHasEveryFieldOfANotice() throws IOException {
        Set<String> fields = new TreeSet<>();
        for (Notice.Result result : Notice.Result.values()) {
            fields.addAll(NoticeJson.of(notice(result, 1)).keySet());
        }
        Schema<?> described = new OpenAPIV3Parser()
                .readContents(Assets.text("openapi.json"))
                .getOpenAPI()
                .getComponents()
                .getSchemas()
                .get("Notice");
        assertThat(described.getProperties().keySet()).isEqualTo(fields);
    }
}
