package dev.handled.http;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * Sanitises a request path for response bodies and logs. Parsing it as a URI would throw on paths that lenient servers
 * accept.
 */
final class RequestPaths {

    private static final Pattern SESSION_ID = Pattern.compile(";jsessionid=[^/;]*", Pattern.CASE_INSENSITIVE);
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private RequestPaths() {}

    /** Drops a session id, and percent-encodes what a URI cannot hold. */
    static String toUriReference(String raw) {
        if (isPlainPath(raw)) {
            return raw;
        }
        String path = raw.indexOf(';') < 0 ? raw : SESSION_ID.matcher(raw).replaceAll("");
        StringBuilder safe = new StringBuilder(path.length() + 2);
        if (path.startsWith("//")) {
            safe.append("/."); // or the first segment would read as a host
        } else if (!path.startsWith("/")) {
            safe.append('/');
        }
        byte[] bytes = path.getBytes(StandardCharsets.UTF_8);
        for (int i = 0; i < bytes.length; i++) {
            if (isPlain(bytes[i]) || isEscape(bytes, i)) {
                safe.append((char) bytes[i]);
            } else {
                safe.append('%').append(HEX.toHexDigits(bytes[i]));
            }
        }
        return safe.toString();
    }

    private static boolean isPlainPath(String raw) {
        for (int i = 0; i < raw.length(); i++) {
            if (raw.charAt(i) == ';' || !isPlain(raw.charAt(i))) {
                return false;
            }
        }
        return raw.startsWith("/") && !raw.startsWith("//");
    }

    private static boolean isPlain(int b) {
        return (b >= 'a' && b <= 'z')
                || (b >= 'A' && b <= 'Z')
                || (b >= '0' && b <= '9')
                || "/-._~!$&'()*+,;=:@".indexOf(b) >= 0;
    }

    private static boolean isEscape(byte[] bytes, int at) {
        return bytes[at] == '%'
                && at + 2 < bytes.length
                && HexFormat.isHexDigit(bytes[at + 1])
                && HexFormat.isHexDigit(bytes[at + 2]);
    }
}
