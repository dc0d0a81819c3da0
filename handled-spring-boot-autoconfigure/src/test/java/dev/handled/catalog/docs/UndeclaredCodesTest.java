package dev.handled.catalog.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.Handle;
import dev.handled.catalog.ApiProblems;
import dev.handled.catalog.ProblemType;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.support.AbstractContextLoader;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Takes Spring's test framework through an application's tests, and looks at how each ends. */
class UndeclaredCodesTest {

    static class SoldOut extends RuntimeException {}

    @RestController
    static class Api {
        @Bean
        Handle<Problem> soldOut() {
            return ProblemType.of(SoldOut.class, 409).code("sold_out");
        }

        @GetMapping("/declared")
        void declared() throws SoldOut {
            throw new SoldOut();
        }

        @GetMapping("/undeclared")
        @ApiProblems("rate_limited")
        CompletableFuture<String> undeclared() {
            return CompletableFuture.failedFuture(new SoldOut());
        }

        @GetMapping("/one-off")
        void oneOff() {
            throw Problem.of(ErrorKind.CONFLICT).code("one_off").toException();
        }

        @GetMapping("/built-in")
        void builtIn() {
            throw Problem.of(ErrorKind.NOT_FOUND).toException();
        }
    }

    /** Hands a running application to Spring's test framework, with its default listeners. */
    static class Loader extends AbstractContextLoader {
        static App app;

        @Override
        public ApplicationContext loadContext(MergedContextConfiguration configuration) {
            return app.context();
        }

        @Override
        protected String getResourceSuffix() {
            return "";
        }

        @Override
        protected boolean isGenerateDefaultLocations() {
            return false;
        }
    }

    @ContextConfiguration(loader = Loader.class, classes = Api.class)
    static class ApplicationsTest {}

    private static Throwable endOfATestThatCalls(String path, TestContextManager tests) throws Exception {
        Method method = Object.class.getMethod("toString");
        tests.getTestContext().getApplicationContext();
        tests.beforeTestMethod(new ApplicationsTest(), method);
        assertThat(Loader.app.get(path).status()).isBetween(400, 499);
        return catchThrowable(() -> tests.afterTestMethod(new ApplicationsTest(), method, null));
    }

    @ParameterizedTest
    @CsvSource({"TOMCAT, true", "NETTY, true", "TOMCAT, false"})
    void onlyTheTestThatSawAnUndeclaredCodeFails(Stack stack, boolean verify) throws Exception {
        Loader.app = App.start(stack, Api.class, "handled.contract.verify=" + verify, "handled.codes.404=C404");
        TestContextManager tests = new TestContextManager(ApplicationsTest.class);
        try {
            Throwable undeclared = endOfATestThatCalls("/undeclared", tests);
            Throwable oneOff = endOfATestThatCalls("/one-off", tests);

            if (verify) {
                assertThat(undeclared)
                        .isInstanceOf(AssertionError.class)
                        .hasMessageEndingWith(
                                "Api.undeclared sent 409 sold_out, which it does not declare. Give the method @ApiProblems({\"rate_limited\", \"sold_out\"})");
                assertThat(oneOff).hasMessageContaining("Declare that code first");
            } else {
                assertThat(Arrays.asList(undeclared, oneOff)).containsOnlyNulls();
            }
            for (String path : List.of("/declared", "/built-in", "/nowhere")) {
                assertThat(endOfATestThatCalls(path, tests)).as(path).isNull();
            }
        } finally {
            tests.getTestContext().markApplicationContextDirty(null);
        }
    }
}
