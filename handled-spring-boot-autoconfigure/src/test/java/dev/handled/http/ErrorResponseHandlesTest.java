package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.Result;
import dev.handled.docs.Examples;
import dev.handled.docs.Manual;
import dev.handled.outcome.Outcome;
import dev.handled.testing.Answer;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import java.io.IOException;
import java.time.Duration;
import java.util.NoSuchElementException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.ErrorResponse;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** An application that has Spring's own responses already can answer with them. */
class ErrorResponseHandlesTest {

    @AutoClose
    private static final Apps APPS = new Apps(Api.class, Manual.beans("new DeclinedResponse"));

    @RestController
    static class Api {

        @Bean
        Handle<ProblemDetail> detail() {
            return Handle.on(
                    NoSuchElementException.class, e -> ProblemDetail.forStatusAndDetail(HttpStatus.GONE, "Withdrawn"));
        }

        @GetMapping("/declined")
        void declined() {
            throw new IllegalStateException(new Examples.PaymentDeclined());
        }

        @GetMapping("/withdrawn")
        void withdrawn() {
            throw new NoSuchElementException("secret");
        }

        @GetMapping("/returned")
        Result<String, ProblemDetail> returned() {
            return Result.err(ProblemDetail.forStatus(HttpStatus.CONFLICT));
        }
    }

    @ParameterizedTest
    @EnumSource
    void itsStatusTypeHeadersAndExtensionsDecide(Stack stack) {
        Answer answer = APPS.on(stack).get("/declined").isProblem(402, "card_declined");

        assertThat(answer.stableBody())
                .isEqualTo("{'type':'urn:shop:declined','title':'Declined','status':402,"
                        + "'detail':'Try another card','instance':'/declined','code':'card_declined','attempts':2}");
        assertThat(answer.header("X-Bank")).containsExactly("north");
    }

    @ParameterizedTest
    @EnumSource
    void soDoesAProblemDetail(Stack stack) {
        assertThat(APPS.on(stack).get("/withdrawn").isProblem(410, "gone").stableBody())
                .contains("'detail':'Withdrawn'");
        APPS.on(stack).get("/returned").isProblem(409, "conflict");
    }

    @Test
    void itsWaitReachesTheRetrierWithNoContext() {
        ErrorResponseException later = new ErrorResponseException(HttpStatus.TOO_MANY_REQUESTS);
        later.getHeaders().set("Retry-After", "7");
        HandleRegistry registry = HandleRegistry.builder()
                .add(ErrorResponse.class, Handle.on(IOException.class, e -> later))
                .build();

        assertThat(Outcome.of(registry, new IOException()).retryAfter()).contains(Duration.ofSeconds(7));
    }

    @Test
    void oneThatCallsItselfASuccessDecidesNothing() {
        assertThat(Outcome.of(HandleRegistry.builder().build(), ProblemDetail.forStatus(200))
                        .status())
                .isEqualTo(500);
    }
}
