package dev.handled.internal.http;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/** Writes a value with the web stack's message converters or codecs. */
public interface BodyEncoder {

    /** Returns null if none of them writes this value as this type. */
    byte @Nullable [] encode(Object body, MediaType type) throws IOException;
}
