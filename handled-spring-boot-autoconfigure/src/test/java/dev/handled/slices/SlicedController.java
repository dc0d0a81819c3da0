package dev.handled.slices;

import dev.handled.Result;
import dev.handled.property.ErrorKind;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
class SlicedController {

    static final String LIMITED = """
            {"title":"Too Many Requests","status":429,"instance":"/limited","code":"rate_limited","retryable":true,"retryAfter":30}""";

    @GetMapping("/limited")
    String limited() {
        throw new ArithmeticException();
    }

    @GetMapping("/returned")
    Result<String, ErrorKind> returned() {
        return Result.err(ErrorKind.CONFLICT);
    }

    @GetMapping("/retired")
    @ResponseStatus(code = HttpStatus.GONE, reason = "Retired")
    void retired() {}
}
