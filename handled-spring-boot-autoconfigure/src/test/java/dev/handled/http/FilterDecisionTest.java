package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.App;
import dev.handled.testing.Stack;
import dev.handled.webflux.ReactiveProblemWriter;
import dev.handled.webmvc.ProblemWriter;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.WebFilter;

/** A filter that sees an exception can ask for the decision that the client gets. */
class FilterDecisionTest {

    private static final List<Integer> SEEN = new CopyOnWriteArrayList<>();

    record Range(int from, int to) {
        Range {
            Assert.isTrue(from <= to, "backwards");
        }
    }

    @RestController
    static class Api {
        @GetMapping("/range")
        Range range(Range range) {
            return range;
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Servlet {
        @Bean
        Filter auditing(ProblemWriter problems) {
            return (request, response, chain) -> {
                try {
                    chain.doFilter(request, response);
                } catch (ServletException failure) {
                    SEEN.add(problems.decide(failure, (HttpServletRequest) request)
                            .status());
                    throw failure;
                }
            };
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class Reactive {
        @Bean
        WebFilter auditing(ReactiveProblemWriter problems) {
            return (exchange, chain) -> chain.filter(exchange)
                    .doOnError(failure ->
                            SEEN.add(problems.decide(failure, exchange).status()));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void aFormErrorIsA400ToTheFilterToo(Stack stack) {
        SEEN.clear();
        try (App app = App.start(stack, Api.class, Servlet.class, Reactive.class)) {
            app.get("/range?from=2&to=1").isProblem(400, "invalid_input");

            assertThat(SEEN).containsExactly(400);
        }
    }
}
