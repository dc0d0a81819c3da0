package dev.handled.handles.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class ApiVersionErrorsTest {

    @RestController
    static class Api {
        @GetMapping(
                path = {"/", "/{segment}"},
                version = "1")
        void first() {}
    }

    private static App start(Stack stack, String... uses) {
        return App.start(
                stack,
                Stream.concat(
                                Stream.of(Api.class),
                                Arrays.stream(uses)
                                        .map(use -> "spring." + (stack == Stack.NETTY ? "webflux" : "mvc")
                                                + ".apiversion.use." + use))
                        .toArray());
    }

    private static String fault(Answer answer) {
        return answer.isProblem(400, "bad_request")
                .json()
                .path("errors")
                .toString()
                .replace('"', '\'');
    }

    @ParameterizedTest
    @EnumSource
    void thePlaceThatWasUsedIsNamed(Stack stack) {
        try (App app = start(stack, "header=X-Version", "query-parameter=v")) {
            assertThat(fault(app.get("/")))
                    .isEqualTo("[{'header':'X-Version','code':'required','detail':'must give the API version'}]");
            assertThat(fault(app.get("/", "X-Version", "7")))
                    .isEqualTo(
                            "[{'header':'X-Version','code':'unsupported','detail':'is not a supported API version'}]");
            assertThat(fault(app.get("/?v=secret")))
                    .isEqualTo("[{'parameter':'v','code':'unsupported','detail':'is not a supported API version'}]");
        }
    }

    @Test
    void aMediaTypeIsItsHeaderAndAnyOtherPlaceIsTheVersion() {
        try (App byType = start(Stack.TOMCAT, "media-type-parameter[application/json]=v");
                App byPath = start(Stack.TOMCAT, "path-segment=0")) {
            assertThat(fault(byType.get("/"))).startsWith("[{'header':'Accept'");
            assertThat(fault(byPath.get("/v7"))).startsWith("[{'parameter':'version'");
        }
    }
}
