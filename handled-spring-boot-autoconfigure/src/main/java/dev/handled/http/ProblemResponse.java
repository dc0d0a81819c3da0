package dev.handled.http;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.util.MultiValueMap;

/**
 * The status, headers and body of an error response, ready for a web adapter to write.
 *
 * <p>The starter uses this class itself, and applications do not need it. It is public for compatibility.
 *
 * @since 0.1.0
 */
public final class ProblemResponse {

    /** Headers that describe the content of the response that the error replaces. */
    private static final Set<String> STALE = Set.of(
            "accept-ranges",
            "age",
            "cache-control",
            "cdn-cache-control",
            "content-digest",
            "content-disposition",
            "content-encoding",
            "content-language",
            "content-length",
            "content-location",
            "content-md5",
            "content-range",
            "content-type",
            "digest",
            "etag",
            "expires",
            "last-modified",
            "location",
            "pragma",
            "repr-digest",
            "surrogate-control");

    /** A 304 has these to refresh the client's cached copy (RFC 9110, section 15.4.5). */
    private static final Set<String> KEPT_BY_304 = Set.of(
            "cache-control",
            "cdn-cache-control",
            "content-location",
            "etag",
            "expires",
            "last-modified",
            "surrogate-control");

    private static final Set<String> ACCUMULATING =
            Set.of("access-control-expose-headers", "link", "set-cookie", "vary");

    private final int status;
    private final MultiValueMap<String, String> headers;
    private final MediaType contentType;
    private final byte[] body;
    private final @Nullable ProblemFields fields;

    ProblemResponse(
            int status,
            MultiValueMap<String, String> headers,
            MediaType contentType,
            byte[] body,
            @Nullable ProblemFields fields) {
        this.fields = fields;
        this.status = status;
        this.headers = headers;
        this.contentType = contentType;
        this.body = body;
    }

    public int status() {
        return status;
    }

    public MediaType contentType() {
        return contentType;
    }

    /** Returns the body, which is empty for a status that allows no body. */
    public byte[] body() {
        return body;
    }

    /** Returns what an HTML error page's model gains: {@code code}, {@code detail}, {@code errorId}, and all fields as {@code problem}. */
    public Map<String, Object> pageModel() {
        Map<String, Object> problem = fields != null ? fields.values() : Map.of();
        Map<String, Object> model = new HashMap<>(problem);
        model.keySet().retainAll(Set.of("code", "detail", "errorId"));
        model.put("problem", problem);
        return model;
    }

    /**
     * Removes, from a partly prepared response, the headers that describe its discarded content and those that this
     * response replaces. CORS, security and all other headers stay.
     */
    public void removeStaleHeaders(Collection<String> present, Consumer<String> remove) {
        for (String name : new ArrayList<>(present)) {
            String key = name.toLowerCase(Locale.ROOT);
            if (isStale(key) || (headers.containsKey(name) && !ACCUMULATING.contains(key))) {
                remove.accept(name);
            }
        }
    }

    /** Passes each header's name and value to the consumer, except {@code Content-Type} and {@code Content-Length}. */
    public void addHeaders(BiConsumer<String, String> add) {
        headers.forEach((name, values) -> values.forEach(value -> add.accept(name, value)));
    }

    private boolean isStale(String key) {
        return STALE.contains(key)
                && !(status == 304 && KEPT_BY_304.contains(key))
                && !(status == 416 && key.equals("content-range"))
                && !(status < 400 && key.equals("location"));
    }

    /**
     * Converts this response to an entity for an {@code @ExceptionHandler} to return.
     *
     * @param onServer adds a header directly to the server's response. It is used for headers such as {@code Set-Cookie},
     *     where the entity's values would replace the existing ones.
     */
    public ResponseEntity<byte[]> toEntity(@Nullable BiConsumer<String, String> onServer) {
        ResponseEntity.BodyBuilder entity = ResponseEntity.status(status);
        addHeaders((name, value) -> {
            if (onServer != null && ACCUMULATING.contains(name.toLowerCase(Locale.ROOT))) {
                onServer.accept(name, value);
            } else {
                entity.header(name, value);
            }
        });
        return body.length == 0
                ? entity.build()
                : entity.contentType(contentType).body(body);
    }
}
