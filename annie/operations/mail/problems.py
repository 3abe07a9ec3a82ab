"""Why an email was not sent, in words that quote nothing from the server or the message."""

import smtplib
import socket
import ssl

import requests
from anymail.exceptions import AnymailAPIError, AnymailInvalidAddress, AnymailRecipientsRefused
from django.db import models


class MailProblem(models.TextChoices):
    LOGIN = (
        "login",
        "The mail server refused Annie's user name, password or key. Annie has stopped trying, "
        "so that the mailbox is not locked.",
    )
    NO_ANSWER = (
        "no_answer",
        "The mail server does not answer. It may be down, a firewall may be in the way, "
        "or Annie may have the wrong port.",
    )
    UNREACHABLE = (
        "unreachable",
        "Annie cannot reach the mail server. The internet connection may be down, "
        "or Annie may have the wrong server name or port.",
    )
    ENCRYPTION = (
        "encryption",
        "Annie could not make a secure connection to the mail server. Its certificate may be "
        "wrong, or it may expect another kind of encryption on this port.",
    )
    BUSY = "busy", "The mail server is busy or out of order, or Annie has reached its limit."
    MESSAGE = (
        "message",
        "The mail server refused the message. It may not allow Annie to send from its address.",
    )
    RECIPIENT = "recipient", "The mail server refused the address that the message was for."
    OTHER = "other", "Sending failed in a way that Annie does not know. Its log names the error."


def problem_of(error: BaseException) -> MailProblem:
    if isinstance(error, AnymailRecipientsRefused):
        return MailProblem.RECIPIENT
    if isinstance(error, AnymailInvalidAddress):
        return MailProblem.MESSAGE
    if isinstance(error, AnymailAPIError) and error.status_code:
        if error.status_code == 401:
            return MailProblem.LOGIN
        busy = error.status_code == 429 or error.status_code >= 500
        return MailProblem.BUSY if busy else MailProblem.MESSAGE
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code, text = next(iter(error.recipients.values()))
        # A server that will carry none of Annie's mail often says so only at this step.
        if code == 530 or b"relay" in text.lower():
            return MailProblem.MESSAGE
        return MailProblem.RECIPIENT
    if isinstance(error, smtplib.SMTPResponseException):
        if error.smtp_code < 500:
            return MailProblem.BUSY
        login = isinstance(error, smtplib.SMTPAuthenticationError)
        return MailProblem.LOGIN if login else MailProblem.MESSAGE
    if isinstance(error, ssl.SSLError | requests.exceptions.SSLError):
        return MailProblem.ENCRYPTION
    if isinstance(error, smtplib.SMTPNotSupportedError):
        # Most servers offer a login only on an encrypted connection.
        return MailProblem.ENCRYPTION
    if isinstance(error, TimeoutError | smtplib.SMTPServerDisconnected | requests.Timeout):
        return MailProblem.NO_ANSWER
    if isinstance(error, ConnectionError | socket.gaierror | requests.ConnectionError):
        return MailProblem.UNREACHABLE
    return MailProblem.UNREACHABLE if type(error) is OSError else MailProblem.OTHER
