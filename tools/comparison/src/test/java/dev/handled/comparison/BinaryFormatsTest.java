package dev.handled.comparison;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.http.ProblemExchange;
import dev.handled.http.ProblemFormat;
import dev.handled.outcome.Outcome;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.http.codec.CodecCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.http.MediaType;
import org.springframework.http.codec.cbor.JacksonCborEncoder;
import tools.jackson.dataformat.cbor.CBORMapper;

class BinaryFormatsTest {

    record ErrorBody(String code) {}

    static class Negotiating implements ProblemFormat {
        @Override
        public Object body(Map<String, Object> problem, Outcome outcome, ProblemExchange exchange) {
            return new ErrorBody(outcome.code());
        }

        @Override
        public MediaType contentType(Outcome outcome, ProblemExchange exchange) {
            return MediaType.valueOf(exchange.requestHeader("Accept").orElseThrow());
        }
    }

    static class ReactiveCbor {
        @Bean
        CodecCustomizer cbor() {
            return codecs -> codecs.customCodecs().register(new JacksonCborEncoder());
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void theApplicationsConverterWritesTheBody(Stack stack) throws Exception {
        try (App app = Beside.start(stack, true, Negotiating.class, ReactiveCbor.class);
                Logs logs = new Logs()) {
            HttpResponse<byte[]> response = App.CLIENT.send(
                    HttpRequest.newBuilder(app.uri("/nowhere"))
                            .header("Accept", "application/cbor")
                            .build(),
                    HttpResponse.BodyHandlers.ofByteArray());

            assertThat(response.headers().allValues("Content-Type")).containsExactly("application/cbor");
            assertThat(new CBORMapper().readValue(response.body(), ErrorBody.class))
                    .isEqualTo(new ErrorBody("not_found"));
            assertThat(app.get("/nowhere", "Accept", "text/plain").body()).isEqualTo("{\"code\":\"not_found\"}");

            app.get("/nowhere", "Accept", "application/x-msgpack").isProblem(404, "not_found");
            assertThat(logs.lines())
                    .anyMatch(line -> line.contains("no converter") && line.contains("application/x-msgpack"));
        }
    }
}
