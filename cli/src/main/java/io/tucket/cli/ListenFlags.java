package io.tucket.cli;

import io.tucket.gateway.Gateway;
import io.tucket.wire.QueryClient;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the HTTP server. */
final class ListenFlags {
    @Option(names = "--port", paramLabel = "N", description = "0 takes any free port. Default: ${DEFAULT-VALUE}.")
    int port = 8080;

    @Option(
            names = {"--host", "--bind"},
            paramLabel = "ADDRESS",
            description = "Any but loopback needs a token. Default: ${DEFAULT-VALUE}.")
    String host = "127.0.0.1";

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "Holds the token that clients must send. Default: the variable TUCKET_TOKEN.")
    @Nullable
    Path tokenFile;

    Gateway open(QueryClient client, BooleanSupplier ready, Terminal terminal) throws IOException {
        Gateway gateway = new Gateway(
                new InetSocketAddress(host, port),
                tokenFile == null ? System.getenv("TUCKET_TOKEN") : Files.readString(tokenFile),
                client,
                ready);
        terminal.say("listening on " + gateway.uri());
        return gateway;
    }
}
