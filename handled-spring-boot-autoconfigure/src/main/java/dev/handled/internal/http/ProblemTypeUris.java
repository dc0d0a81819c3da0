package dev.handled.internal.http;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.UriUtils;

/** Builds a problem's {@code type} URI from {@code handled.type-base-uri}, or else from its catalogue page. */
public final class ProblemTypeUris {

    private ProblemTypeUris() {}

    public static @Nullable String type(String code, int status, @Nullable URI baseUri, @Nullable TypeLinks pages) {
        if (baseUri == null) {
            return pages != null ? pages.of(code, status) : null;
        }
        String base = baseUri.toString();
        boolean joined = "/:#=".indexOf(base.charAt(base.length() - 1)) >= 0;
        return base + (joined ? "" : baseUri.isOpaque() ? ":" : "/") + UriUtils.encode(code, StandardCharsets.UTF_8);
    }
}
