package io.tucket.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** POST /v1/data and GET /v1/notices, in front of the embedded job. */
@Timeout(180)
@Tag("slow")
class UploadTest {
    @TempDir
    Path folder;

    private String hours(int from, int to) throws IOException {
        return Files.readString(Ran.table(folder.resolve("table"), from, to, "t"));
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }

    @Test
    void anUploadIsReadWithTheServersFlagsAndOutlivesTheServer() throws Exception {
        Object[] flags = {"--writable", "--state", folder.resolve("state"), "--values", "x,y"};
        try (Serving server = new Serving(folder.resolve("in"), flags)) {
            assertThat(server.post("/v1/data?network=city&name=monday.csv", hours(0, 4) + "t,soon,=s0,1,2,3\n"))
                    .startsWith("200 {'status':'OK',")
                    .contains(
                            "'source':'http','files':['monday.csv']",
                            "'read':121,'used':120,'repeated':0,'replaced':0,'skipped':1,'refused':0",
                            "'examples':['monday.csv, line 122, column 'time': 'soon' is not a time']",
                            "'networks':[{'network':'city','revision':0}]");
            assertThat(server.post("/v1/data", gzip(hours(4, 6)))).contains("'used':60,", "'network':'city'");
            assertThat(server.post("/v1/data?network=other&values=z", hours(0, 2)))
                    .startsWith("200 ");
        }
        try (Serving restarted = new Serving(folder.resolve("in"), flags)) {
            assertThat(restarted.post("/v1/data", hours(6, 7)))
                    .startsWith("400 ")
                    .contains("several networks");
            assertThat(restarted.drop("tuesday.csv", hours(6, 7)))
                    .contains("'source':'watch','files':['tuesday.csv']", "'used':30,", "'network':'city'");
            assertThat(restarted.get("/v1/networks"))
                    .containsSubsequence("'city','shape':[30,2]", "'slices':7,", "'other'", "'slices':2,");
        }
    }

    @Test
    void theLayoutOfTheFirstUploadOutlivesTheServer() throws Exception {
        Object[] flags = {"--writable", "--state", folder.resolve("state")};
        String day = """
                time,type,ok,kind,A,B
                2026-01-05 12:00,wd,1,raw,350,80
                2026-01-05 24:00,wd,1,raw,20,100
                2026-01-05 24:00,wd,1,mean,185,90
                2026-01-05 12:00,ws,0,raw,0,0
                2026-01-05 24:00,ws,1,raw,3,4
                """;
        try (Serving server = new Serving(folder.resolve("in"), flags)) {
            assertThat(server.post(
                            "/v1/data?features=type&where=ok=1&where=kind=raw&stamps=end&angles=wd&step=1d", day))
                    .contains("'read':6,'used':6,");
        }
        try (Serving restarted = new Serving(folder.resolve("in"), flags)) {
            assertThat(restarted.drop("next.csv", day.replace("01-05", "01-06")))
                    .contains("'read':6,'used':6,");
            assertThat(restarted.post("/v1/query", "{\"kind\": \"readings\"}"))
                    .contains("['2026-01-05T00:00:00Z','2026-01-06T00:00:00Z']", "[['A','B'],['wd','ws']]")
                    .contains("'values':[5.0,3.0,90.0,4.0,5.0,3.0,90.0,4.0]");
        }
    }

    @Test
    void whatCannotBeUsedGetsItsCauseAndNoPath() throws Exception {
        Path input = Ran.table(folder.resolve("city.csv"), 0, 3, "t");
        try (Serving server = new Serving(folder.resolve("in"), input, "--writable")) {
            assertThat(server.post("/v1/data?name=a.csv", ""))
                    .startsWith("400 ")
                    .contains("'a.csv is empty'");
            assertThat(server.post("/v1/data", "PK\3\4")).startsWith("400 ").contains("zip archive");
            assertThat(server.post("/v1/data?definition=x", "a"))
                    .startsWith("400 ")
                    .contains("no parameter");
            assertThat(server.post("/v1/data?replace=perhaps", "a"))
                    .startsWith("400 ")
                    .contains("replace cannot be");
            assertThat(server.post("/v1/data?revise=never", "a"))
                    .startsWith("400 ")
                    .contains("a duration");
            assertThat(server.post("/v1/data?network=", "a")).startsWith("400 ").contains("needs a value");
            assertThat(server.post("/v1/data?network=a*", hours(0, 2)))
                    .startsWith("400 ")
                    .contains("no *");
            assertThat(server.drop("empty.csv", "")).contains("'INVALID','message':'empty.csv is empty'");
            assertThat(server.drop("notes.pdf", "%PDF-")).contains("its name does not end in");
            assertThat(server.drop("copy.csv", hours(0, 3))).contains("read already, from city.csv'");
            assertThat(server.get("/v1/notices"))
                    .contains("'source':'input','files':['city.csv']")
                    .doesNotContain(System.getProperty("java.io.tmpdir"), folder.toString());
        }
    }

    @Test
    void uploadsAndWatchedFilesThatComeTogetherEachGetTheirOwnAccount() throws Exception {
        ExecutorService clients = Executors.newCachedThreadPool();
        Path input = Ran.table(folder.resolve("city.csv"), 100, 102, "t");
        try (Serving server = new Serving(folder.resolve("in"), input, "--writable")) {
            Files.writeString(folder.resolve("in/late.csv"), hours(50, 70));
            List<Callable<String>> posts = new ArrayList<>();
            for (int count = 1; count <= 12; count++) {
                String late = hours(0, count);
                posts.add(() -> server.post("/v1/data", late));
            }
            int rows = 0;
            for (Future<String> response : clients.invokeAll(posts)) {
                rows += 30;
                assertThat(response.get()).contains(allRefused(rows));
            }
            while (!server.get("/v1/notices").contains("late.csv")) {
                Thread.sleep(20);
            }
            assertThat(server.get("/v1/notices")).contains(allRefused(600));
        } finally {
            clients.shutdown();
        }
    }

    private static String allRefused(int rows) {
        return "'read':" + rows + ",'used':0,'repeated':0,'replaced':0,'skipped':0,'refused':" + rows + ",";
    }
}
