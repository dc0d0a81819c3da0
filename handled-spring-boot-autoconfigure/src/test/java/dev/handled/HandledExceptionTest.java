package dev.handled;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class HandledExceptionTest {

    @Test
    void contextAddsPropertiesAndHidesNone() {
        HandledException error = HandledException.context(
                "shipping order 7", Problem.of(ErrorKind.CONFLICT).toException(), 7, null);
        HandleRegistry registry = HandleRegistry.builder().build();

        assertThat(registry.handle(error, ErrorKind.class)).contains(ErrorKind.CONFLICT);
        assertThat(registry.handle(error, Integer.class)).contains(7);
    }

    @Test
    void aStacklessOneKeepsNothingThatCouldGrow() {
        HandledException error = Problem.of(ErrorKind.NOT_FOUND).toStacklessException();
        error.addSuppressed(new IOException());

        assertThat(error.getStackTrace()).isEmpty();
        assertThat(error.getSuppressed()).isEmpty();
    }

    @Test
    void anAggregateShowsItsMembersInAStackTraceAndNeedsOne() {
        assertThat(HandledException.all(List.of(new IOException("first"), "second")))
                .hasMessage("2 failures")
                .hasStackTraceContaining("first");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> {
                    throw HandledException.all(List.of());
                })
                .withMessageContaining("at least one");
    }

    @Test
    void survivesSerializationWithoutItsProperties() throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(new HandledException("kept", null, new Object()));
        }
        HandledException read =
                (HandledException) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();

        assertThat(read).hasMessage("kept");
        assertThat(read.properties()).isEmpty();
    }
}
