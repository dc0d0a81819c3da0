package dev.handled.comparison

import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.RequestHeader
import org.springframework.web.bind.annotation.RequestParam
import org.springframework.web.bind.annotation.RestController

@JvmInline
value class Email(val text: String) {
    init {
        require("@" in text) { "secret" }
    }
}

data class Person(val name: String, val age: Int) {
    init {
        require(age >= 0) { "secret" }
    }
}

data class Team(val lead: Person, val motto: String = "none")

data class Contact(val email: Email)

@RestController
class KotlinApi {
    @GetMapping("/person")
    fun person(form: Person) = form.name

    @GetMapping("/team")
    fun team(form: Team) = form.motto

    @GetMapping("/contact")
    fun contact(form: Contact) = form.email.text

    @GetMapping("/email")
    fun email(@RequestParam(required = false) n: Int?, @RequestParam("to") email: Email) = email.text

    @GetMapping("/later")
    suspend fun later(@RequestHeader("X-From") email: Email) = email.text

    @GetMapping("/ours")
    fun ours(@RequestParam email: Email) = Email(email.text.replace("@", "")).text
}
