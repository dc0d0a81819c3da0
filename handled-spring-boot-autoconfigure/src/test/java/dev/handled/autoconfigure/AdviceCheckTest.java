package dev.handled.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.web.bind.annotation.RestControllerAdvice;

class AdviceCheckTest {

    @RestControllerAdvice
    static class Servlet extends org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler {}

    @RestControllerAdvice
    static class Reactive
            extends org.springframework.web.reactive.result.method.annotation.ResponseEntityExceptionHandler {}

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void aResponseEntityExceptionHandlerIsWarnedOf(Stack stack) {
        Class<?> advice = stack == Stack.NETTY ? Reactive.class : Servlet.class;
        try (Logs logs = new Logs();
                App app = App.start(stack, advice)) {
            assertThat(logs.lines())
                    .filteredOn(line -> line.contains(advice.getName()))
                    .singleElement()
                    .asString()
                    .contains("WARN", "extends ResponseEntityExceptionHandler");
        }
    }
}
