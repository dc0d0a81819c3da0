package dev.handled.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.docs.Manual;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.io.IOException;
import java.util.stream.Stream;
import org.apache.catalina.valves.JsonErrorReportValve;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.jetty.ConfigurableJettyWebServerFactory;
import org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** What a server refuses before any filter sees it. */
class RejectedRequestTest {

    @AutoClose
    private static final Apps ON = new Apps(Api.class);

    @AutoClose
    private static final Apps OFF = new Apps(Api.class, "handled.enabled=false");

    @RestController
    static class Api {

        @RequestMapping("/echo")
        void echo() {}

        @GetMapping("/empty")
        ResponseEntity<Void> empty() {
            return ResponseEntity.badRequest().build();
        }
    }

    private static String call(App app, String line, String header) throws IOException {
        return app.raw(line + " HTTP/1.1\r\nHost: x\r\nConnection: close\r\n" + header + "\r\n");
    }

    static Stream<Arguments> itIsAProblemWithTheServersStatus() {
        return Apps.onEachStack(
                Arguments.of("GET /echo%", ""),
                Arguments.of("PUT /echo%zz?secret", ""),
                Arguments.of("GET /echo?q=[secret]", ""),
                Arguments.of("GET /echo?q={secret}", ""),
                Arguments.of("GET /echo?q=" + "secret".repeat(1_500), ""),
                Arguments.of("GET /echo", "X-Large: " + "secret".repeat(1_500) + "\r\n"),
                Arguments.of("GET /echo", "X Broken: secret\r\n"),
                Arguments.of("GET /a%2F..%2Fb", ""),
                Arguments.of("G(T /echo", ""));
    }

    @ParameterizedTest(name = "{0} {index}")
    @MethodSource
    void itIsAProblemWithTheServersStatus(Stack stack, String line, String header) throws IOException {
        String status = call(OFF.on(stack), line, header).substring(9, 12);
        App app = ON.on(stack);
        try (Logs logs = new Logs()) {
            String reply = call(app, line, header);

            assertThat(reply.substring(9, 12)).isEqualTo(status);
            if (!status.equals("200")) {
                assertThat(reply)
                        .containsIgnoringCase("Content-Type: application/problem+json")
                        .doesNotContain("secret", "/bad");
                assertThat(JsonMapper.shared()
                                .readTree(reply.substring(reply.indexOf("\r\n\r\n")))
                                .path("status")
                                .asString())
                        .isEqualTo(status);
                assertThat(logs.lines())
                        .filteredOn(entry -> entry.contains("failed with " + status))
                        .hasSize(1);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aControllersEmptyReplyStaysEmpty(Stack stack) {
        assertThat(ON.on(stack).get("/empty"))
                .extracting(Answer::status, Answer::body)
                .containsExactly(400, "");
    }

    static class OwnReports {
        @Bean
        WebServerFactoryCustomizer<ConfigurableTomcatWebServerFactory> tomcat() {
            return factory -> factory.addContextCustomizers(
                    context -> context.getParent().getPipeline().addValve(new JsonErrorReportValve()));
        }

        @Bean
        WebServerFactoryCustomizer<ConfigurableJettyWebServerFactory> jetty() {
            return factory -> factory.addServerCustomizers(
                    server -> server.setErrorHandler(new org.eclipse.jetty.server.handler.ErrorHandler()));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void anApplicationsOwnReportStays(Stack stack) throws IOException {
        try (App app = App.start(stack, Api.class, OwnReports.class)) {
            assertThat(call(app, "GET /echo%", "")).startsWith("HTTP/1.1 400").doesNotContain("problem+json");
        }
    }

    @Test
    void aFormatAppliesOutsideTheContextPathToo() {
        try (App app =
                App.start(Stack.TOMCAT, Manual.beans("ProblemFormat.boot()"), "server.servlet.context-path=/shop")) {
            assertThat(app.get("/elsewhere").stableBody())
                    .endsWith("'status':404,'error':'Not Found','path':'/elsewhere'}");
        }
    }
}
