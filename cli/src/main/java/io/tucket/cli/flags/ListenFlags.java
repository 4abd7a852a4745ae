package io.tucket.cli.flags;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tucket.cli.output.Printer;
import io.tucket.gateway.ClientLimits;
import io.tucket.gateway.Gateway;
import io.tucket.gateway.Intake;
import io.tucket.gateway.Tls;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.client.QueryClient;
import io.tucket.protocol.time.Durations;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the HTTP server. */
public final class ListenFlags {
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

    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            description = "Serve HTTPS with this PEM certificate, followed by its chain.")
    @Nullable
    Path certificate;

    @Option(
            names = "--tls-key",
            paramLabel = "FILE",
            description = "The certificate's PEM private key. Default: the file of --tls-cert.")
    @Nullable
    Path key;

    @Option(
            names = "--tls-keystore",
            paramLabel = "FILE",
            description = "Serve HTTPS with the key in this PKCS #12 or JKS keystore.")
    @Nullable
    Path keystore;

    @Option(
            names = "--tls-password-file",
            paramLabel = "FILE",
            description = "Holds the password of the key or keystore. Default: the variable TUCKET_TLS_PASSWORD.")
    @Nullable
    Path passwordFile;

    @Option(
            names = "--client-timeout",
            paramLabel = "DURATION",
            description = "Drop a client that takes this long to send a request, or reads nothing for this long."
                    + " Default: ${DEFAULT-VALUE}.")
    String clientTimeout = ClientLimits.DEFAULT_TIMEOUT;

    /** The server's settings, with their files read. */
    public record Settings(
            InetSocketAddress address,
            @Nullable String token,
            @Nullable Tls tls,
            ClientLimits limits) {
        public Gateway open(QueryClient client, BooleanSupplier ready, Intake intake, Printer printer)
                throws IOException {
            Gateway gateway = new Gateway(address, token, client, ready, tls, limits, intake);
            printer.say("listening on " + gateway.uri());
            return gateway;
        }
    }

    /**
     * Checks the flags and reads their files. Commands call it before they start a job, so that a mistake shows at
     * once.
     */
    public Settings settings() throws IOException {
        Duration timeout = Durations.parse(clientTimeout);
        if (timeout.compareTo(Duration.ofSeconds(1)) < 0) {
            throw new BadInput("--client-timeout must be at least 1s");
        }
        return new Settings(
                BadInput.checking(() -> new InetSocketAddress(host, port)),
                tokenFile == null ? System.getenv("TUCKET_TOKEN") : Files.readString(tokenFile),
                tls(),
                ClientLimits.forHeap(timeout));
    }

    private @Nullable Tls tls() throws IOException {
        if (keystore != null) {
            if (certificate != null || key != null) {
                throw new BadInput("give --tls-keystore, or --tls-cert and --tls-key, not both");
            }
            return Tls.fromKeystore(keystore, password());
        }
        if (certificate != null) {
            return Tls.fromPem(certificate, requireNonNullElse(key, certificate), password());
        }
        if (key != null || passwordFile != null) {
            throw new BadInput(
                    key != null
                            ? "--tls-key needs --tls-cert"
                            : "--tls-password-file needs --tls-cert or --tls-keystore");
        }
        return null;
    }

    private char[] password() throws IOException {
        if (passwordFile == null) {
            return requireNonNullElse(System.getenv("TUCKET_TLS_PASSWORD"), "").toCharArray();
        }
        if (Files.isDirectory(passwordFile)) {
            throw new BadInput("--tls-password-file " + passwordFile + " is a folder");
        }
        // The password is the file's first line, as it is for OpenSSL.
        return new String(Files.readAllBytes(passwordFile), UTF_8)
                .lines()
                .findFirst()
                .orElse("")
                .toCharArray();
    }
}
