package dev.handled.handles.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.docs.Manual;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class InputTextTest {

    @ParameterizedTest
    @EnumSource
    void theManualListsEachKeyWithItsText(InputText text) {
        assertThat(Manual.example("properties", "handled.input.required").lines())
                .contains(text.key() + "=" + text.english);
    }
}
