from django.urls import path

from annie.referrals.views import answers, families, overview, questions

app_name = "referrals"
urlpatterns = [
    path("families/", families.index, name="families"),
    path("families/<int:pk>/", families.family, name="family"),
    path("families/<int:pk>/sheet/", families.sheet, name="sheet"),
    path("families/<int:pk>/ask/", questions.ask, name="ask"),
    path("questions/<int:pk>/", questions.reply, name="reply"),
    path("referrals/", overview.index, name="list"),
    path("referrals/<int:pk>/accept/", answers.accept, name="accept"),
    path("referrals/<int:pk>/decline/", answers.decline, name="decline"),
    path("referrals/<int:pk>/decide/", overview.decide, name="decide"),
]
