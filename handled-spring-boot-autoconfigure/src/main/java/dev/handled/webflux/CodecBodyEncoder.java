package dev.handled.webflux;

import dev.handled.internal.http.BodyEncoder;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.Encoder;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.MediaType;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.codec.ServerCodecConfigurer;

/** Writes a value with the codecs that controllers use. */
record CodecBodyEncoder(ObjectProvider<ServerCodecConfigurer> codecs) implements BodyEncoder {

    @Override
    @SuppressWarnings("unchecked") // the encoder has said that it writes this class
    public byte @Nullable [] encode(Object body, MediaType type) throws IOException {
        ResolvableType declared = ResolvableType.forInstance(body);
        for (HttpMessageWriter<?> writer :
                codecs.getIfUnique(ServerCodecConfigurer::create).getWriters()) {
            if (writer instanceof EncoderHttpMessageWriter<?> encoding && writer.canWrite(declared, type)) {
                try (InputStream bytes = ((Encoder<Object>) encoding.getEncoder())
                        .encodeValue(body, DefaultDataBufferFactory.sharedInstance, declared, type, Map.of())
                        .asInputStream(true)) {
                    return bytes.readAllBytes();
                }
            }
        }
        return null;
    }
}
