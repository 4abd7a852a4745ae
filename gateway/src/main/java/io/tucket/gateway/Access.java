package io.tucket.gateway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Decides which requests are allowed. On loopback, the Host and Origin checks keep other sites' pages out. On any other
 * address, a token is required.
 */
final class Access {
    private static final Pattern LOOPBACK_HOST =
            Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[(::1|(0:){7}1)])(:\\d{1,5})?");

    private final boolean loopback;
    private final @Nullable String token;
    private final String scheme;

    Access(InetSocketAddress address, @Nullable String token, String scheme) {
        if (address.isUnresolved()) {
            throw new BadInput("the host " + Text.quote(address.getHostString()) + " is unknown");
        }
        this.scheme = scheme;
        loopback = address.getAddress().isLoopbackAddress();
        this.token = token == null || token.isBlank() ? null : token.strip();
        if (!loopback && this.token == null) {
            throw new BadInput("listening on " + address.getHostString()
                    + " needs a token; set TUCKET_TOKEN or give --token-file");
        }
    }

    @Nullable
    String token() {
        return token;
    }

    void checkHost(Exchange exchange) {
        String host = requireNonNullElse(exchange.header("Host"), "");
        String origin = exchange.header("Origin");
        if (loopback && !LOOPBACK_HOST.matcher(host).matches()) {
            throw new HttpError(403, "this server answers only to the Host localhost or 127.0.0.1");
        }
        if (loopback && origin != null && !origin.equalsIgnoreCase(scheme + "://" + host)) {
            throw new HttpError(403, "pages from another origin may not ask");
        }
    }

    void checkToken(Exchange exchange) {
        if (token != null && !spells(requireNonNullElse(exchange.header("Authorization"), ""), "Bearer " + token)) {
            exchange.setHeader("WWW-Authenticate", "Bearer");
            throw new HttpError(401, "send the token as Authorization: Bearer TOKEN");
        }
    }

    /** A header has a character for each byte. Clients send other than ASCII in UTF-8 or in Latin-1. */
    private static boolean spells(String header, String wanted) {
        byte[] bytes = wanted.getBytes(UTF_8);
        return MessageDigest.isEqual(header.getBytes(ISO_8859_1), bytes)
                || MessageDigest.isEqual(header.getBytes(UTF_8), bytes);
    }
}
