package dev.handled.comparison;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Result;
import dev.handled.http.ProblemExchange;
import dev.handled.http.ProblemFormat;
import dev.handled.outcome.Outcome;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

class XmlTest {

    record Reason(List<String> tags) {}

    record Report(Object last) {}

    @RestController
    static class Reports {
        @GetMapping(path = "/report", produces = "application/xml")
        Report report(@RequestParam boolean thrown) {
            return new Report(Result.err(thrown ? new IllegalStateException("secret") : new Reason(List.of("a", "b"))));
        }
    }

    @Test
    void anErrWithAPlainValueIsWrittenAsEverAndOneWithAnExceptionIsNot() {
        try (App off = Beside.start(Stack.TOMCAT, false, Reports.class);
                App on = Beside.start(Stack.TOMCAT, true, Reports.class)) {
            assertThat(on.get("/report?thrown=false").body())
                    .contains("<tags>a</tags>")
                    .isEqualTo(off.get("/report?thrown=false").body());
            assertThat(on.get("/report?thrown=true").isProblem(500, "internal").body())
                    .doesNotContain("secret");
        }
    }

    @RestController
    static class Inbox {
        @PostMapping("/reasons")
        void reason(@RequestBody Reason reason) {}
    }

    @Test
    void brokenXmlIsCalledXml() {
        try (App app = Beside.start(Stack.TOMCAT, true, Inbox.class)) {
            for (String xml : List.of("secret", "<a><tags></secret>", "<a>")) {
                assertThat(app.send("POST", "/reasons", xml, "Content-Type", "application/xml")
                                .isProblem(400, "invalid_input")
                                .body())
                        .contains("is not well-formed XML at line 1")
                        .doesNotContain("secret");
            }
        }
    }

    static class XmlFormat {
        @Bean
        ProblemFormat format() {
            return new ProblemFormat() {
                @Override
                public Object body(Map<String, Object> problem, Outcome outcome, ProblemExchange exchange) {
                    return new Report(outcome.code());
                }

                @Override
                public MediaType contentType(Outcome outcome, ProblemExchange exchange) {
                    return exchange.path().startsWith("/xml") ? MediaType.APPLICATION_XML : MediaType.APPLICATION_JSON;
                }
            };
        }
    }

    @Test
    void oneFormatServesAnXmlAndAJsonApi() {
        try (App app = Beside.start(Stack.TOMCAT, true, XmlFormat.class)) {
            assertThat(app.get("/xml/nowhere").body()).isEqualTo("<Report><last>not_found</last></Report>");
            assertThat(app.get("/json/nowhere").stableBody()).isEqualTo("{'last':'not_found'}");
        }
    }
}
