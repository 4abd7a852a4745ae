package io.tucket.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import org.jspecify.annotations.Nullable;

/**
 * Posts one query after another to a gateway, over one connection. It serves the warm-up and the benchmarks, where
 * the JDK's clients would take as much time and compiling as the server.
 */
public final class QueryConnection implements Closeable {
    private static final String LENGTH = "Content-Length:";

    private final Socket socket;
    private final InputStream in;
    private final String authorization;

    /** Takes over a connected socket. */
    public QueryConnection(Socket socket, @Nullable String token) throws IOException {
        this.socket = socket;
        socket.setTcpNoDelay(true);
        in = new BufferedInputStream(socket.getInputStream());
        authorization = token == null ? "" : "Authorization: Bearer " + token + "\r\n";
    }

    /**
     * Returns the response's body.
     *
     * @throws IOException also if the code is not 200
     */
    public byte[] post(byte[] query, boolean inAvro) throws IOException {
        ByteArrayOutputStream request = new ByteArrayOutputStream();
        request.writeBytes(("POST /v1/query HTTP/1.1\r\nHost: localhost\r\nUser-Agent: tucket\r\n" + authorization
                        + "Accept: " + (inAvro ? AnswerFormat.AVRO : "*/*") + "\r\nContent-Type: application/json\r\n"
                        + LENGTH + " " + query.length + "\r\n\r\n")
                .getBytes(UTF_8));
        request.writeBytes(query);
        request.writeTo(socket.getOutputStream());

        String status = readLine();
        int length = 0;
        for (String line = readLine(); !line.isEmpty(); line = readLine()) {
            if (line.regionMatches(true, 0, LENGTH, 0, LENGTH.length())) {
                length = Integer.parseInt(line.substring(LENGTH.length()).strip());
            }
        }
        byte[] body = new byte[length];
        if (in.readNBytes(body, 0, length) < length || !status.startsWith("HTTP/1.1 200")) {
            throw new IOException("the query failed or its answer is cut short: " + status);
        }
        return body;
    }

    private String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException("the server closed the connection");
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
