package dev.handled.bare;

import dev.handled.HandleRegistry;
import dev.handled.autoconfigure.HandledAutoConfiguration;
import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.Outcome;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;

/** Logs a 500 whose message has a line break, then a 504, then a line of its own. */
@ImportAutoConfiguration(HandledAutoConfiguration.class)
class LoggingApplication {

    public static void main(String[] arguments) {
        try (ConfigurableApplicationContext context = SpringApplication.run(LoggingApplication.class, arguments)) {
            for (Exception failure :
                    List.of(new SQLException("first\nFORGED"), new CompletionException(new TimeoutException()))) {
                context.getBean(FailureReporter.class)
                        .report(Outcome.of(context.getBean(HandleRegistry.class), failure), () -> "GET /orders");
            }
            LogFactory.getLog(LoggingApplication.class).info("afterwards");
        }
    }
}
