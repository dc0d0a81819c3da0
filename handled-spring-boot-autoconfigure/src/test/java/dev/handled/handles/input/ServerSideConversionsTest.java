package dev.handled.handles.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Failures;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.SimpleTypeConverter;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** The exceptions of binding are a 400 only where this request was being bound. */
class ServerSideConversionsTest {

    @AutoClose
    private static final Stub UPSTREAM = new Stub();

    @AutoClose
    private static final Apps APPS = new Apps(Api.class, "limit=many", "handled.upstream.enabled=false");

    @Lazy
    record Limits(@Value("${limit}") int limit) {}

    @RestController
    @Import(Limits.class)
    record Api(ObjectProvider<Limits> limits) {

        @GetMapping("/lazy")
        int lazy() {
            return limits.getObject().limit();
        }

        @GetMapping("/setting")
        int setting(@Value("${limit}") int limit) {
            return limit;
        }

        @GetMapping("/converted")
        Integer converted() {
            return new SimpleTypeConverter().convertIfNecessary("many", Integer.class);
        }

        @GetMapping("/upstream")
        Failures.Parcel upstream() {
            return RestClient.builder()
                    .requestFactory(new SimpleClientHttpRequestFactory())
                    .build()
                    .get()
                    .uri(UPSTREAM.url())
                    .retrieve()
                    .body(Failures.Parcel.class);
        }

        @GetMapping("/bound")
        String bound(@ModelAttribute("id") UUID id) {
            return id.toString();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void whatTheServerFailsToConvertIsALogged500(Stack stack) {
        UPSTREAM.replies(200, "{\"weightInGrams\":\"heavy\"}");
        App app = APPS.on(stack);
        for (String path : List.of("/lazy", "/setting", "/converted", "/upstream")) {
            try (Logs logs = new Logs()) {
                assertThat(app.get(path).isProblem(500, "internal").body()).doesNotContain("weight", "limit");
                assertThat(logs.only()).startsWith("ERROR");
            }
        }
    }

    @Test
    void aModelAttributeThatCannotBeConvertedStaysA400() {
        APPS.on(Stack.TOMCAT).get("/bound?id=x").isProblem(400, "invalid_input");
    }
}
