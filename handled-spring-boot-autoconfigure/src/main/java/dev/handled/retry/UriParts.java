package dev.handled.retry;

import java.net.URI;
import java.util.Locale;

/** The parts of a URI by which calls are grouped. */
final class UriParts {

    private UriParts() {}

    /** Falls back on the authority, because {@link URI#getHost()} is null for a name with an underscore. */
    static String hostOf(URI uri) {
        return uri.getHost() != null
                ? uri.getHost()
                : String.valueOf(uri.getRawAuthority()).replaceFirst(".*@", "");
    }

    static String originOf(URI uri) {
        int port = uri.getPort() >= 0 ? uri.getPort() : "https".equalsIgnoreCase(uri.getScheme()) ? 443 : 80;
        return (uri.getScheme() + "://" + hostOf(uri)).toLowerCase(Locale.ROOT) + ":" + port;
    }
}
