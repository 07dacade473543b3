"""Informal English and its standard forms, as `variant>form`, with `_` for a space."""


def _table(written: str) -> dict[str, str]:
    """Read entries of the form `variant>form` into a dictionary."""
    return dict(entry.replace("_", " ").split(">") for entry in written.split())


INFORMAL = _table("""
    u>you  ur>you_are  urs>yours  urself>yourself  r>are  n>and  y>why  ya>you  yu>you  da>the  tha>the  dat>that
    dis>this  dem>them  dey>they  em>them  wat>what  wut>what  wen>when  wer>where  wif>with  wuz>was  luv>love
    gud>good  nite>night  tonite>tonight  thru>through  tho>though  altho>although  til>until  cuz>because
    coz>because  cos>because  bcuz>because  bcoz>because  bout>about  lil>little  kno>know  jus>just  jst>just
    sum1>someone  some1>someone  any1>anyone  every1>everyone  no1>no_one  b4>before  gr8>great  l8r>later  m8>mate
    2day>today  2moro>tomorrow  2morrow>tomorrow  2nite>tonight  2night>tonight  4ever>forever  4eva>forever
    eva>ever  neva>never  gonna>going_to  wanna>want_to  gotta>got_to  kinda>kind_of  sorta>sort_of  outta>out_of
    lemme>let_me  gimme>give_me  dunno>don't_know  tryna>trying_to  imma>i'm_going_to  alot>a_lot  yall>y'all
    yea>yeah  prolly>probably  probs>probably  srsly>seriously  rly>really  sry>sorry  thx>thanks  thnx>thanks
""")

ABBREVIATIONS = _table("""
    imho>in_my_humble_opinion  imo>in_my_opinion  btw>by_the_way  fyi>for_your_information  tbh>to_be_honest
    idk>i_don't_know  idc>i_don't_care  ikr>i_know_right  omg>oh_my_god  lol>laughing_out_loud  brb>be_right_back
    asap>as_soon_as_possible  afaik>as_far_as_i_know  iirc>if_i_recall_correctly  irl>in_real_life  jk>just_kidding
    nvm>never_mind  np>no_problem  ttyl>talk_to_you_later  smh>shaking_my_head  rn>right_now  omw>on_my_way
    ily>i_love_you  ty>thank_you  pls>please  plz>please  ppl>people  bc>because  b/c>because  w/>with  w/o>without
    abt>about  tmrw>tomorrow  tmr>tomorrow  msg>message  txt>text  bday>birthday  bf>boyfriend  gf>girlfriend
    fav>favorite  fave>favorite  pic>picture  pics>pictures  vid>video  approx>approximately  govt>government
    yr>year  yrs>years  hr>hour  hrs>hours  mins>minutes  wk>week  wknd>weekend  esp>especially  ppls>people's
""")

NAMES = _table("US>USA  USA>USA  UK>United_Kingdom  UN>United_Nations  EU>European_Union")
"""Acronyms, without their dots, and the one form that stands for all the ways to write them."""

RESPONSES = _table("""
    uhhuh>uh-huh  uhuh>uh-uh  unhunh>uh-huh  mmhmm>mm-hmm  mmhm>mm-hmm  mhm>mm-hmm  mhmm>mm-hmm  umhum>mm-hmm
    nuhuh>uh-uh  huhuh>uh-uh  uhoh>uh-oh
""")
"""Sounds that mean yes, no or alarm, without their hyphens, and their standard spellings."""
