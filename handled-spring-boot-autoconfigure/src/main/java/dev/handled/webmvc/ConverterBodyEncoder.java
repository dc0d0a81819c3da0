package dev.handled.webmvc;

import dev.handled.internal.http.BodyEncoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Writes a value with the converters that controllers use. */
record ConverterBodyEncoder(ObjectProvider<RequestMappingHandlerAdapter> adapters) implements BodyEncoder {

    @Override
    @SuppressWarnings("unchecked") // the converter has said that it writes this class
    public byte @Nullable [] encode(Object body, MediaType type) throws IOException {
        HttpMessageConverter<?> converter = adapters.orderedStream()
                .flatMap(adapter -> adapter.getMessageConverters().stream())
                .filter(each -> each.canWrite(body.getClass(), type))
                .findFirst()
                .orElse(null);
        if (converter == null) {
            return null;
        }
        Buffer buffer = new Buffer(new HttpHeaders(), new ByteArrayOutputStream());
        ((HttpMessageConverter<Object>) converter).write(body, type, buffer);
        return buffer.getBody().toByteArray();
    }

    private record Buffer(HttpHeaders getHeaders, ByteArrayOutputStream getBody) implements HttpOutputMessage {}
}
